package console

import (
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"

	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/ledger"
)

func voucherURL(v *ledger.Voucher) string { return "/voucher?serial=" + url.QueryEscape(v.Serial()) }

func (c *console) voucher(w http.ResponseWriter, r *http.Request) error {
	v, err := c.operator.Voucher(r.Context(), r.FormValue("serial"))
	if err == nil {
		c.render(w, r, "voucher", page{Title: "Voucher " + v.Serial(), Voucher: &v})
	}
	return err
}

// findVoucher is apart from the search, because wrong codes are counted and lock the look-up.
func (c *console) findVoucher(w http.ResponseWriter, r *http.Request) error {
	v, err := c.operator.VoucherByCode(r.Context(), r.PostFormValue("code"))
	if err == nil {
		http.Redirect(w, r, voucherURL(&v), http.StatusSeeOther)
	}
	return err
}

func (c *console) changeVoucher(action string, change func(context.Context, operator.VoucherChange) (operator.VoucherCount, error)) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		// It is read first, because the change would take a range of serials too.
		v, err := c.operator.Voucher(r.Context(), r.FormValue("serial"))
		if err != nil {
			return err
		}
		_, err = change(r.Context(), operator.VoucherChange{Serials: []string{fmt.Sprint(v.ID)}, Reason: r.PostFormValue("reason")})
		c.logAction(r, action, err, slog.String("voucher", v.Serial()))
		if err == nil {
			http.Redirect(w, r, voucherURL(&v), http.StatusSeeOther)
		}
		return err
	}
}
