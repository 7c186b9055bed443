package admin

import (
	"cmp"
	"fmt"
	"log/slog"
	"net/http"
	"slices"
	"strconv"
	"time"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// The values of [Voucher.Status], beside [Active].
const (
	Expired   = "expired"
	Spent     = string(ledger.VoucherSpent)
	Destroyed = string(ledger.VoucherDestroyed)
)

// A Voucher is a voucher as the API shows it. It has a PIN only in the answer that issues it.
type Voucher struct {
	Serial   int32         `json:"serial"`
	PIN      string        `json:"pin,omitempty"`
	Status   string        `json:"status"`
	Currency string        `json:"currency"`
	Amount   types.Amount  `json:"amount"`
	Type     string        `json:"type"`
	Owner    types.Address `json:"owner,omitempty"`
	Batch    string        `json:"batch,omitempty"`
	Created  time.Time     `json:"created"`
	Expires  time.Time     `json:"expires,omitzero"`
	// Closed is when it was spent or destroyed.
	Closed  time.Time     `json:"closed,omitzero"`
	SpentBy types.Address `json:"spent_by,omitempty"`
}

// A VoucherPage is one page of the list of vouchers. The filters apply after paging, so it
// may be empty and still have a Next, which is the "after" of the following page.
type VoucherPage struct {
	Vouchers []Voucher `json:"vouchers"`
	Next     int32     `json:"next,omitempty"`
}

// NewVouchers asks for Count vouchers, 1 by default. Expires is as in [AccountChange].
type NewVouchers struct {
	Count    *int         `json:"count,omitempty"`
	Amount   types.Amount `json:"amount"`
	Currency string       `json:"currency,omitempty"`
	Type     string       `json:"type,omitempty"`
	Expires  string       `json:"expires,omitempty"`
	// Owner is the only account that can redeem them.
	Owner string `json:"owner,omitempty"`
	Batch string `json:"batch,omitempty"`
}

// A Redemption spends a voucher on an account. The PIN is checked if there is one.
type Redemption struct {
	Address string `json:"address"`
	PIN     string `json:"pin,omitempty"`
}

// A Destruction destroys all of the vouchers or none. It is refused if one is spent,
// unless SkipSpent is set.
type Destruction struct {
	Serials   []int32 `json:"serials"`
	SkipSpent bool    `json:"skip_spent,omitempty"`
}

// A DestructionResult counts the vouchers that this request has destroyed.
type DestructionResult struct {
	Destroyed int `json:"destroyed"`
}

func (s *Server) voucherRoutes() []route {
	return []route{
		{http.MethodGet, "/vouchers", query(s.listVouchers)},
		{http.MethodPost, "/vouchers", action(s.issueVouchers)},
		{http.MethodPost, "/vouchers/destroy", action(s.destroyVouchers)},
		{http.MethodPost, "/vouchers/{serial}/redeem", action(s.redeemVoucher)},
	}
}

func (s *Server) voucherView(v *ledger.Voucher) Voucher {
	view := Voucher{
		Serial: v.ID, Status: string(v.State), Currency: v.Currency, Amount: v.Amount, Type: v.Type, Owner: v.Owner,
		Batch: v.Batch, Created: v.Created, Expires: v.Expires, Closed: v.Closed, SpentBy: v.SpentBy,
	}
	if v.State == ledger.VoucherActive && !v.Usable(s.service.Now()) {
		view.Status = Expired
	}
	return view
}

func (s *Server) listVouchers(r *http.Request) (VoucherPage, error) {
	page, q := VoucherPage{Vouchers: []Voucher{}}, r.URL.Query()
	batch, status := q.Get("batch"), q.Get("status")
	if !slices.Contains([]string{"", Active, Expired, Spent, Destroyed}, status) {
		return page, types.ErrInvalidArgument.Errorf("the status %.64q is not active, expired, spent or destroyed", status)
	}
	after, err := strconv.ParseUint(cmp.Or(q.Get("after"), "0"), 10, 31)
	if err != nil {
		return page, types.ErrInvalidArgument.Errorf("after: %.64q is not a serial", q.Get("after"))
	}
	limit, err := pageSize(r)
	if err != nil {
		return page, err
	}
	vouchers, err := s.operator.Vouchers(r.Context(), int32(after), limit)
	for i := range vouchers {
		if v := s.voucherView(&vouchers[i]); (batch == "" || v.Batch == batch) && (status == "" || v.Status == status) {
			page.Vouchers = append(page.Vouchers, v)
		}
	}
	if len(vouchers) == limit {
		page.Next = vouchers[limit-1].ID
	}
	return page, err
}

func (s *Server) issueVouchers(r *http.Request, in NewVouchers) (_ []Voucher, err error) {
	like := ledger.Voucher{Currency: cmp.Or(in.Currency, s.config.Currency), Amount: in.Amount, Type: in.Type, Batch: in.Batch}
	if like.Currency == "" {
		return nil, types.ErrInvalidCurrency.Errorf("name the vouchers' currency, or set accounts.currency")
	}
	like.Expires, err = s.expiry(in.Expires)
	if err == nil && in.Owner != "" {
		like.Owner, err = s.address(in.Owner)
	}
	if err != nil {
		return nil, err
	}
	issued, err := s.operator.IssueVouchers(r.Context(), like, *cmp.Or(in.Count, new(1)))
	addToLog(r, slog.String("batch", fmt.Sprintf("%.64s", in.Batch)), slog.Int("issued", len(issued)))
	views := make([]Voucher, len(issued))
	for i := range issued {
		views[i] = s.voucherView(&issued[i])
		views[i].PIN = issued[i].PIN
	}
	return views, err
}

func (s *Server) redeemVoucher(r *http.Request, in Redemption) (Account, error) {
	id, idErr := pathNumber(r, "serial")
	address, err := s.address(in.Address)
	if err = cmp.Or(idErr, err); err != nil {
		return Account{}, err
	}
	addToLog(r, slog.String("account", string(address)))
	a, err := s.operator.RedeemVoucher(r.Context(), id, in.PIN, address)
	return s.view(&a), err
}

func (s *Server) destroyVouchers(r *http.Request, in Destruction) (DestructionResult, error) {
	n, err := s.operator.DestroyVouchers(r.Context(), in.Serials, !in.SkipSpent)
	addToLog(r, slog.Int("destroyed", n))
	return DestructionResult{n}, err
}
