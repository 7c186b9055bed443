import java.math.BigDecimal;
import java.net.URL;
import java.net.URLDecoder;
import java.util.Calendar;
import org.apache.axis.client.Stub;
import org.apache.axis.types.URI;
import px.*;

/**
 * A Parlay X front-end on the stubs that WSDL2Java makes from the served WSDL. It prints what it
 * is answered. Arguments: the endpoint of a server that accepts no vouchers.
 */
public class FrontEnd {
    static final String PIN = "1234";
    static final double DAY = 86_400_000;

    interface Call {
        void run() throws Exception;
    }

    /** Prints "ok" or the typed fault. Any other fault ends the program. */
    static void attempt(String operation, Call call) throws Exception {
        try {
            call.run();
            System.out.println(operation + " ok");
        } catch (ServiceException e) {
            print(operation + " ServiceException " + e.getMessageId(), e.getVariables());
        } catch (PolicyException e) {
            print(operation + " PolicyException " + e.getMessageId(), e.getVariables());
        }
    }

    static void print(String start, String[] words) {
        System.out.println(words == null ? start : start + " " + String.join(" ", words));
    }

    static <Port> Port signIn(Port port, String secret) {
        ((Stub) port).setUsername("demo");
        ((Stub) port).setPassword(secret);
        return port;
    }

    static String show(Balance[] balances) {
        String text = "";
        for (Balance b : balances) {
            text += " " + b.getBalanceType() + "=" + b.getAmount();
        }
        return text;
    }

    static long daysUntil(Calendar date) {
        return Math.round((date.getTimeInMillis() - System.currentTimeMillis()) / DAY);
    }

    static Calendar inHours(int hours) {
        Calendar date = Calendar.getInstance();
        date.add(Calendar.HOUR, hours);
        return date;
    }

    static String detail(DatedTransaction t, String key) throws Exception {
        return URLDecoder.decode(t.getTransactionDetails().split("&" + key + "=")[1].split("&")[0], "UTF-8");
    }

    static void recharge(AccountManagement_PortType port, URI user) throws Exception {
        print("getBalanceTypes", port.getBalanceTypes(user, PIN));
        System.out.println("getBalance" + show(port.getBalance(user, PIN)));
        attempt("voucherUpdate", () -> port.voucherUpdate(user, PIN, "v-1", "1000001", "123456789012"));
        System.out.println("getBalance" + show(port.getBalance(user, PIN)));

        for (int i = 0; i < 2; i++) {
            attempt("balanceUpdate", () -> port.balanceUpdate(user, PIN, "caf\u00e9 <&> 1", "Voice", new BigDecimal("5.25"), 30));
        }
        System.out.println("getBalance" + show(port.getBalance(user, PIN)));
        for (BalanceExpireDetails e : port.getCreditExpiryDate(user, PIN)) {
            System.out.println("getCreditExpiryDate " + e.getBalanceType() + " " + (e.getDate() == null ? "never" : daysUntil(e.getDate())));
        }
        for (DatedTransaction t : port.getHistory(user, PIN, inHours(-1), 2)) {
            System.out.println("getHistory " + daysUntil(t.getTransactionDate()) + " " + detail(t, "amount") + " " + detail(t, "reference"));
        }
        DatedTransaction[] none = port.getHistory(user, PIN, inHours(1), null);
        System.out.println("getHistory " + (none == null ? 0 : none.length) + " entries");
    }

    public static void main(String[] args) throws Exception {
        AccountManagementService service = new AccountManagementServiceLocator();
        AccountManagement_PortType port = signIn(service.getAccountManagement(), "demo-secret");
        AccountManagement_PortType stranger = signIn(service.getAccountManagement(), "wrong");
        AccountManagement_PortType noVouchers = signIn(service.getAccountManagement(new URL(args[0])), "demo-secret");
        URI user = new URI("tel:+447700900002");

        recharge(port, user);
        attempt("getBalance", () -> port.getBalance(user, "4321"));
        attempt("voucherUpdate", () -> port.voucherUpdate(user, PIN, "v-2", "1000001", "123456789012"));
        attempt("balanceUpdate", () -> port.balanceUpdate(user, PIN, "b-2", "main", new BigDecimal("-1"), null));
        attempt("getBalance", () -> stranger.getBalance(user, PIN));
        attempt("voucherUpdate", () -> noVouchers.voucherUpdate(user, PIN, "v-3", "1000001", "123456789012"));
    }
}
