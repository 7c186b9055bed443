package admin

import (
	"cmp"
	"context"
	"fmt"
	"log/slog"
	"net/http"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// The values of [Voucher.Status], beside [Active].
const (
	Expired   = "expired"
	Blocked   = string(ledger.VoucherBlocked)
	Spent     = string(ledger.VoucherSpent)
	Destroyed = string(ledger.VoucherDestroyed)
)

// A Voucher is a voucher as the API shows it. It has a PIN or a Code only in the answer that issues it.
type Voucher struct {
	Serial         int32         `json:"serial"`
	SupplierSerial string        `json:"supplier_serial,omitempty"`
	PIN            string        `json:"pin,omitempty"`
	Code           string        `json:"code,omitempty"`
	HasCode        bool          `json:"has_code,omitempty"`
	Status         string        `json:"status"`
	Currency       string        `json:"currency"`
	Amount         types.Amount  `json:"amount"`
	Type           string        `json:"type"`
	Owner          types.Address `json:"owner,omitempty"`
	Batch          string        `json:"batch,omitempty"`
	Created        time.Time     `json:"created"`
	Expires        time.Time     `json:"expires,omitzero"`
	// LastDay is as in a [Balance].
	LastDay string `json:"last_day,omitempty"`
	// Closed is when it was spent or destroyed.
	Closed  time.Time     `json:"closed,omitzero"`
	SpentBy types.Address `json:"spent_by,omitempty"`
	// Changed, ChangedBy and Reason describe the latest change of its status.
	Changed   time.Time `json:"changed,omitzero"`
	ChangedBy string    `json:"changed_by,omitempty"`
	Reason    string    `json:"reason,omitempty"`
	// Repeated says that an earlier request with the same reference issued it.
	Repeated bool `json:"repeated,omitempty"`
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
	// Code, CodeLength and Reference are as in [operator.Issue].
	Code       string `json:"code,omitempty"`
	CodeLength int    `json:"code_length,omitempty"`
	Reference  string `json:"reference,omitempty"`
}

// A Redemption spends a voucher on an account. It has a Code unless the path has a serial.
// The PIN is checked if there is one.
type Redemption struct {
	Address string `json:"address"`
	PIN     string `json:"pin,omitempty"`
	Code    string `json:"code,omitempty"`
}

// A VoucherCode asks for the voucher that has it. It travels in a body, which no log shows.
type VoucherCode struct {
	Code string `json:"code"`
}

// A VoucherChange names vouchers to block, unblock or destroy, as [operator.VoucherChange] does.
type VoucherChange struct {
	Serials []int32 `json:"serials,omitempty"`
	// Select has serials of either kind as text, and ranges.
	Select    []string `json:"select,omitempty"`
	Batch     string   `json:"batch,omitempty"`
	Reason    string   `json:"reason,omitempty"`
	SkipSpent bool     `json:"skip_spent,omitempty"`
}

// A VoucherCount says how many vouchers a request named, and how many of those it changed.
type VoucherCount struct {
	Selected int `json:"selected"`
	Changed  int `json:"changed"`
}

// A DestructionResult is the [VoucherCount] of a request to destroy.
type DestructionResult struct {
	Selected  int `json:"selected"`
	Destroyed int `json:"destroyed"`
}

func (s *Server) voucherRoutes() []route {
	return []route{
		{http.MethodGet, "/vouchers", query(s.listVouchers)},
		{http.MethodPost, "/vouchers", action(s.issueVouchers)},
		{http.MethodPost, "/vouchers/find", action(s.findVoucher)},
		{http.MethodPost, "/vouchers/redeem", action(s.redeemVoucher)},
		{http.MethodPost, "/vouchers/block", action(voucherChanger(s.operator.BlockVouchers).serve)},
		{http.MethodPost, "/vouchers/unblock", action(voucherChanger(s.operator.UnblockVouchers).serve)},
		{http.MethodPost, "/vouchers/destroy", action(s.destroyVouchers)},
		{http.MethodGet, "/vouchers/{serial}", query(s.showVoucher)},
		{http.MethodPost, "/vouchers/{serial}/redeem", action(s.redeemVoucher)},
	}
}

func (s *Server) voucherView(v *ledger.Voucher) Voucher {
	view := Voucher{
		Serial: v.ID, Status: string(v.State), Currency: v.Currency, Amount: v.Amount, Type: v.Type, Owner: v.Owner,
		Batch: v.Batch, Created: v.Created, Expires: v.Expires, LastDay: s.lastDay(v.Expires), Closed: v.Closed, SpentBy: v.SpentBy,
		SupplierSerial: v.SupplierSerial, HasCode: v.HasCode, Changed: v.Changed, ChangedBy: v.ChangedBy, Reason: v.Reason,
	}
	if v.State == ledger.VoucherActive && v.Expired(s.service.Now()) {
		view.Status = Expired
	}
	return view
}

func (s *Server) listVouchers(r *http.Request) (VoucherPage, error) {
	page, q := VoucherPage{Vouchers: []Voucher{}}, r.URL.Query()
	batch, status := q.Get("batch"), q.Get("status")
	if !slices.Contains([]string{"", Active, Blocked, Expired, Spent, Destroyed}, status) {
		return page, types.ErrInvalidArgument.Errorf("the status %.64q is not active, blocked, expired, spent or destroyed", status)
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
	like.Expires, err = s.operator.ParseExpiry(in.Expires)
	if err == nil && in.Owner != "" {
		like.Owner, err = s.address(in.Owner)
	}
	if err != nil {
		return nil, err
	}
	issued, err := s.operator.IssueVouchers(r.Context(), operator.Issue{
		Like: like, Count: *cmp.Or(in.Count, new(1)), Code: in.Code, CodeLength: in.CodeLength, Reference: in.Reference,
	})
	addToLog(r, slog.String("batch", fmt.Sprintf("%.64s", in.Batch)), slog.Int("issued", len(issued.Vouchers)), slog.Bool("repeat", issued.Repeat))
	views := make([]Voucher, len(issued.Vouchers))
	for i, v := range issued.Vouchers {
		views[i] = s.voucherView(&v)
		views[i].Repeated = issued.Repeat
		if v.HasCode {
			views[i].Code = v.PIN
		} else {
			views[i].PIN = v.PIN
		}
	}
	return views, err
}

func (s *Server) showVoucher(r *http.Request) (Voucher, error) {
	v, err := s.operator.Voucher(r.Context(), r.PathValue("serial"))
	return s.voucherView(&v), err
}

func (s *Server) findVoucher(r *http.Request, in VoucherCode) (Voucher, error) {
	v, err := s.operator.VoucherByCode(r.Context(), in.Code)
	return s.voucherView(&v), err
}

func (s *Server) redeemVoucher(r *http.Request, in Redemption) (Account, error) {
	address, err := s.address(in.Address)
	if err != nil {
		return Account{}, err
	}
	addToLog(r, slog.String("account", string(address)))
	a, err := s.operator.RedeemVoucher(r.Context(), am.Redeem{Address: address, Serial: r.PathValue("serial"), PIN: in.PIN, Code: in.Code})
	return s.view(&a), err
}

// A voucherChanger is one of the operator's functions that block, unblock and destroy.
type voucherChanger func(context.Context, operator.VoucherChange) (operator.VoucherCount, error)

func (change voucherChanger) serve(r *http.Request, in VoucherChange) (VoucherCount, error) {
	serials := in.Select
	for _, id := range in.Serials {
		serials = append(serials, fmt.Sprint(id))
	}
	count, err := change(r.Context(), operator.VoucherChange{Serials: serials, Batch: in.Batch, Reason: in.Reason, SkipSpent: in.SkipSpent})
	addToLog(r, slog.String("vouchers", fmt.Sprintf("%.200s", in.Batch+strings.Join(serials, " "))),
		slog.String("reason", fmt.Sprintf("%.200s", in.Reason)), slog.Int("changed", count.Changed))
	return VoucherCount(count), err
}

func (s *Server) destroyVouchers(r *http.Request, in VoucherChange) (DestructionResult, error) {
	count, err := voucherChanger(s.operator.DestroyVouchers).serve(r, in)
	return DestructionResult{Selected: count.Selected, Destroyed: count.Changed}, err
}
