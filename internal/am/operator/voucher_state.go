package operator

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/voucher"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// A VoucherChange names vouchers to block, unblock or destroy: either serials or a batch.
type VoucherChange struct {
	// Serials has single serials, and ranges such as "100..199".
	Serials []string
	Batch   string
	// Reason is kept with each voucher that changes.
	Reason string
	// SkipSpent passes over a spent voucher that Serials names singly, which is otherwise
	// refused. Those in a range or a batch are always passed over.
	SkipSpent bool
}

// A VoucherCount says how many vouchers were named, and how many of those changed.
type VoucherCount struct{ Selected, Changed int }

// BlockVouchers keeps active vouchers from being redeemed until they are unblocked.
func (o Operator) BlockVouchers(ctx context.Context, c VoucherChange) (VoucherCount, error) {
	if strings.TrimSpace(c.Reason) == "" {
		return VoucherCount{}, types.ErrInvalidArgument.Errorf("give a reason for blocking the vouchers")
	}
	return o.changeVouchers(ctx, &c, ledger.VoucherBlocked)
}

// UnblockVouchers makes blocked vouchers active again.
func (o Operator) UnblockVouchers(ctx context.Context, c VoucherChange) (VoucherCount, error) {
	return o.changeVouchers(ctx, &c, ledger.VoucherActive)
}

// DestroyVouchers makes active and blocked vouchers worthless for good.
func (o Operator) DestroyVouchers(ctx context.Context, c VoucherChange) (VoucherCount, error) {
	return o.changeVouchers(ctx, &c, ledger.VoucherDestroyed)
}

// changeVouchers checks all that is named before it changes anything. The single serials
// change in the first commit, and the rest a page at a time. It is safe to repeat.
func (o Operator) changeVouchers(ctx context.Context, c *VoucherChange, to ledger.VoucherState) (VoucherCount, error) {
	if err := o.checkText("reason", c.Reason); err != nil {
		return VoucherCount{}, err
	}
	singles, others, err := o.selectVouchers(ctx, c)
	if err != nil {
		return VoucherCount{}, fmt.Errorf("nothing was %s: %w", pastTense[to], err)
	}
	count := VoucherCount{Selected: len(singles) + len(others)}
	mustBeUnspent := singles
	if c.SkipSpent {
		mustBeUnspent = nil
	}
	for page := range slices.Chunk(append(singles, others...), VoucherPage) {
		changed, err := run(ctx, o, lockVouchers(page), func(tx *am.Tx) (changed int, _ error) {
			for _, id := range mustBeUnspent {
				if v, _ := voucher.Get(tx.Store, id); v.State == ledger.VoucherSpent {
					return 0, fmt.Errorf("nothing was %s: %w", pastTense[to], voucher.WhyUnusable(&v))
				}
			}
			for _, id := range page {
				if v, _ := voucher.Get(tx.Store, id); v.Unspent() && v.State != to {
					v.SetState(to, tx.Cause.By(), c.Reason, tx.Now)
					voucher.Put(tx.Store, &v)
					changed++
				}
			}
			return changed, nil
		})
		if err != nil && count.Changed > 0 {
			return count, fmt.Errorf("stopped after %d were %s; repeat it to finish: %w", count.Changed, pastTense[to], err)
		}
		if err != nil {
			return count, err
		}
		count.Changed += changed
		mustBeUnspent = nil
	}
	return count, nil
}

var pastTense = map[ledger.VoucherState]string{
	ledger.VoucherActive: "unblocked", ledger.VoucherBlocked: "blocked", ledger.VoucherDestroyed: "destroyed",
}

// selectVouchers returns the IDs that are named singly, and the others. Each comes once.
func (o Operator) selectVouchers(ctx context.Context, c *VoucherChange) (singles, others []int32, err error) {
	switch {
	case c.Batch != "" && len(c.Serials) > 0:
		return nil, nil, types.ErrInvalidArgument.Errorf("name either serials or a batch")
	case len(c.Serials) > VoucherPage:
		return nil, nil, types.ErrTooMany.Errorf("one request names at most %d serials; use a range or a batch", VoucherPage)
	case c.Batch != "":
		others, err = o.batchIDs(ctx, c.Batch)
		return nil, others, err
	}
	var serials []string
	for _, text := range c.Serials {
		if !strings.Contains(text, voucher.RangeMark) {
			serials = append(serials, text)
			continue
		}
		ids, err := o.rangeIDs(ctx, text)
		if err != nil {
			return nil, nil, err
		}
		others = append(others, ids...)
	}
	singles, err = o.exactIDs(ctx, serials)
	slices.Sort(singles)
	slices.Sort(others)
	others = slices.DeleteFunc(slices.Compact(others), func(id int32) bool {
		_, isSingle := slices.BinarySearch(singles, id)
		return isSingle
	})
	return slices.Compact(singles), others, err
}

func (o Operator) exactIDs(ctx context.Context, serials []string) ([]int32, error) {
	return run(ctx, o, am.LockNothing, func(tx *am.Tx) (ids []int32, _ error) {
		for _, serial := range serials {
			v, err := voucher.FindExact(tx.Store, serial)
			if err != nil {
				return nil, err
			}
			ids = append(ids, v.ID)
		}
		return ids, nil
	})
}

func (o Operator) rangeIDs(ctx context.Context, text string) (all []int32, _ error) {
	serials, err := voucher.ParseRange(text)
	if err != nil {
		return nil, err
	}
	type page struct {
		ids  []int32
		next string
	}
	for after := ""; ; {
		p, err := run(ctx, o, am.LockNothing, func(tx *am.Tx) (page, error) {
			ids, next := serials.Page(tx.Store, after, VoucherPage)
			return page{ids, next}, nil
		})
		all = append(all, p.ids...)
		after = p.next
		if err == nil && after == "" && len(all) == 0 {
			return nil, types.ErrUnknownVoucher.Errorf("there is no voucher in the range %s", text)
		}
		if err != nil || after == "" {
			return all, err
		}
	}
}

func (o Operator) batchIDs(ctx context.Context, batch string) (ids []int32, _ error) {
	for after := int32(0); ; {
		page, err := o.Vouchers(ctx, after, VoucherPage)
		for _, v := range page {
			if v.Batch == batch {
				ids = append(ids, v.ID)
			}
			after = v.ID
		}
		if err == nil && len(page) == 0 && len(ids) == 0 {
			return nil, types.ErrUnknownVoucher.Errorf("there is no batch %.64q", batch)
		}
		if err != nil || len(page) == 0 {
			return ids, err
		}
	}
}
