package operator

import (
	"cmp"
	"context"
	"crypto/rand"
	"crypto/sha256"
	"fmt"
	"time"

	"github.com/osa-am/parlay/internal/am"
	"github.com/osa-am/parlay/internal/am/voucher"
	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/types"
)

// An Issue asks for new vouchers.
type Issue struct {
	// Like has their value, and their type, expiry date, owner and batch.
	Like  ledger.Voucher
	Count int
	// Code is "digits" or "letters" for vouchers that are redeemed by a code alone. Without it
	// they have a PIN of 12 digits. CodeLength may be 0 for the default.
	Code       string
	CodeLength int
	// Reference, if set, makes the issue safe to repeat.
	Reference string
}

// Issued are the vouchers of an issue, with their PINs or codes in the clear.
type Issued struct {
	Vouchers []ledger.Voucher
	// Repeat says that they were issued before, under the same reference.
	Repeat bool
}

const (
	// issueTable remembers issues, by the keyed hash of their reference. An [am.Reference]
	// cannot do that: it points to an account's entry, and an issue makes none.
	issueTable store.Expiring[issueRecord] = "vouchers.issues"
	// seedTable lets a repeat show their secrets again, for as long as a lost answer matters.
	// They are made from the seed, the PIN key and the reference.
	seedTable store.Expiring[string] = "vouchers.seeds"

	issueLifetime = 30 * 24 * time.Hour
	seedLifetime  = 24 * time.Hour
)

type issueRecord struct {
	Terms string  `json:"terms"`
	IDs   []int32 `json:"ids"`
}

// terms is all that makes two issues the same.
func (i *Issue) terms() string {
	v := &i.Like
	return fmt.Sprintf("%d %s %q %q %d %q %q %q %d",
		i.Count, v.Amount, v.Currency, v.Type, v.Expires.UnixMilli(), v.Owner, v.Batch, i.Code, i.CodeLength)
}

// complete checks an issue, and fills in its defaults.
func (i *Issue) complete() error {
	// A spreadsheet keeps 15 digits of a number. The shortest code leaves few to be hit by chance.
	const pinLength, digitsLength, lettersLength, shortestCode = 12, 15, 12, 10
	if i.Count < 1 || i.Count > VoucherPage {
		return types.ErrInvalidArgument.Errorf("one request issues 1 to %d vouchers, not %d", VoucherPage, i.Count)
	}
	i.Like.HasCode = i.Code != ""
	switch {
	case i.Code == "digits":
		i.CodeLength = cmp.Or(i.CodeLength, digitsLength)
	case i.Code == "letters":
		i.CodeLength = cmp.Or(i.CodeLength, lettersLength)
	case i.Code == "" && i.CodeLength == 0:
		i.CodeLength = pinLength
	default:
		return types.ErrInvalidArgument.Errorf(`the kind of code is "digits" or "letters", not %.32q`, i.Code)
	}
	if i.CodeLength < shortestCode || i.CodeLength > voucher.MaxCode {
		return types.ErrInvalidArgument.Errorf("a new code has %d to %d characters, not %d", shortestCode, voucher.MaxCode, i.CodeLength)
	}
	return nil
}

// IssueVouchers makes vouchers with random IDs and secrets, in one commit. A repeat makes none,
// and returns the same ones again.
func (o Operator) IssueVouchers(ctx context.Context, issue Issue) (Issued, error) {
	if err := cmp.Or(issue.complete(), o.checkText("reference", issue.Reference)); err != nil {
		return Issued{}, err
	}
	// The IDs and secrets are drawn first, so that the store can look them all up at once.
	seed := rand.Text()
	nextSecret := o.secrets(&issue, seed)
	ids := make([]int32, issue.Count)
	var codeRows []store.RowID
	for i := range ids {
		ids[i] = voucher.RandomID()
		if issue.Like.HasCode {
			codeRows = append(codeRows, voucher.CodeRow(o.service.HashCode(nextSecret())))
		}
	}
	locks := func(locks *store.LockSet) {
		lockVouchers(ids)(locks)
		locks.Rows = append(locks.Rows, codeRows...)
	}
	return run(ctx, o, locks, func(tx *am.Tx) (Issued, error) {
		if earlier, found := issueTable.Get(tx.Store, o.issueKey(&issue), tx.Now); found {
			return o.repeatIssue(tx, &issue, &earlier)
		}
		return o.issue(tx, &issue, ids, seed)
	})
}

func (o Operator) issueKey(issue *Issue) string { return o.service.HashPIN("issue", issue.Reference) }

func (o Operator) secrets(issue *Issue, seed string) func() string {
	keyed := sha256.Sum256([]byte(o.service.HashPIN("seed "+seed, "for "+issue.Reference)))
	return voucher.Secrets(keyed, issue.CodeLength, issue.Code == "letters")
}

func (o Operator) issue(tx *am.Tx, issue *Issue, ids []int32, seed string) (Issued, error) {
	v := issue.Like
	if !v.Expires.IsZero() && !v.Expires.After(tx.Now) {
		return Issued{}, types.ErrInvalidTime.Errorf("%s has passed, so the vouchers would be worthless", types.FormatTime(v.Expires))
	}
	if err := o.completeVoucher(tx, &v); err != nil {
		return Issued{}, err
	}
	var issued Issued
	record := issueRecord{Terms: issue.terms()}
	nextSecret := o.secrets(issue, seed)
	for _, id := range ids {
		v.ID = id
		if voucher.Exists(tx.Store, id) {
			v.ID = voucher.NewID(tx.Store)
		}
		var secret string
		for taken := true; taken; taken = v.HasCode && voucher.CodeExists(tx.Store, v.PIN) {
			secret = nextSecret()
			v.PIN = o.service.HashVoucherPIN(&v, secret)
		}
		voucher.Add(tx.Store, &v)
		record.IDs = append(record.IDs, v.ID)
		shown := v
		shown.PIN = secret
		issued.Vouchers = append(issued.Vouchers, shown)
	}
	if issue.Reference != "" {
		issueTable.Put(tx.Store, o.issueKey(issue), record, tx.Now.Add(issueLifetime))
		seedTable.Put(tx.Store, o.issueKey(issue), seed, tx.Now.Add(seedLifetime))
	}
	return issued, nil
}

// repeatIssue makes the secrets of an earlier issue again.
func (o Operator) repeatIssue(tx *am.Tx, issue *Issue, earlier *issueRecord) (Issued, error) {
	if earlier.Terms != issue.terms() {
		return Issued{}, types.ErrReferenceReused.Errorf("the reference was used to issue other vouchers; choose a new one")
	}
	seed, found := seedTable.Get(tx.Store, o.issueKey(issue), tx.Now)
	if !found {
		return Issued{}, types.ErrExists.Errorf("these vouchers were issued more than a day ago, so their secrets cannot be shown again")
	}
	issued := Issued{Repeat: true}
	nextSecret := o.secrets(issue, seed)
	// The issue passed over each code that was taken. That is rare, so the bound is never reached.
	for range 2*len(earlier.IDs) + VoucherPage {
		v, _ := voucher.Get(tx.Store, earlier.IDs[len(issued.Vouchers)])
		secret := nextSecret()
		if o.service.IsVoucherPIN(&v, secret) {
			v.PIN = secret
			issued.Vouchers = append(issued.Vouchers, v)
		}
		if len(issued.Vouchers) == len(earlier.IDs) {
			return issued, nil
		}
	}
	return Issued{}, types.ErrExists.Errorf("these vouchers were issued before, and their secrets cannot be made again")
}
