import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.axis.Message;
import org.apache.axis.MessageContext;
import org.apache.axis.configuration.XMLStringProvider;
import org.apache.axis.server.AxisServer;
import px.*;

/**
 * Implements the notification interface, and has an Axis server dispatch messages to it.
 * Arguments: the deploy.wsdd that WSDL2Java made, then files that each hold one envelope.
 */
public class Listener implements AccountManagementNotification_PortType {
    public void accountCharged(String correlator, BigDecimal amount, String balanceType) {
        System.out.println("accountCharged " + correlator + " " + amount + " " + balanceType);
    }

    public void accountRecharged(String correlator, BigDecimal amount, String balanceType) {
        System.out.println("accountRecharged " + correlator + " " + amount + " " + balanceType);
    }

    public void accountLow(String correlator, Balance[] balances) {
        System.out.println("accountLow " + correlator + FrontEnd.show(balances));
    }

    public static void main(String[] args) throws Exception {
        String deployment = Files.readString(Path.of(args[0])).replace("px.AccountManagementNotificationBindingImpl", "Listener");
        AxisServer server = new AxisServer(new XMLStringProvider(deployment));
        for (int i = 1; i < args.length; i++) {
            MessageContext context = new MessageContext(server);
            context.setTargetService("AccountManagementNotification");
            context.setRequestMessage(new Message(Files.readAllBytes(Path.of(args[i]))));
            server.invoke(context);
        }
    }
}
