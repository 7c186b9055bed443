import org.apache.axis.types.URI;
import px.*;

/** Does what FrontEnd does, then subscribes. Arguments: FrontEnd's, then the endpoint to notify. */
public class Subscriber {
    public static void main(String[] args) throws Exception {
        FrontEnd.main(args);
        AccountManagementNotificationManager_PortType manager = FrontEnd.signIn(
                new AccountManagementNotificationManagerServiceLocator().getAccountManagementNotificationManager(), "demo-secret");
        URI user = new URI("tel:+447700900001");
        SimpleReference first = new SimpleReference(new URI(args[1]), "AccountManagementNotification", "c<1>");
        SimpleReference second = new SimpleReference(new URI(args[1]), "AccountManagementNotification", "c2");
        AccountChangedEvent[] criteria = {AccountChangedEvent.Charge, AccountChangedEvent.Recharge, AccountChangedEvent.AccountLow};

        for (int i = 0; i < 2; i++) {
            FrontEnd.attempt("startNotification", () -> manager.startNotification(first, user, criteria, new String[] {"main"}));
        }
        FrontEnd.attempt("startNotification", () -> manager.startNotification(second, user, null, null));
        for (int i = 0; i < 2; i++) {
            FrontEnd.attempt("endNotification", () -> manager.endNotification("c2"));
        }
    }
}
