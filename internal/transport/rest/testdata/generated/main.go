// This program calls every route of a demo server through client.go, which a test has
// oapi-codegen make. It prints each request, and stops at a wrong answer.
package main

import (
	"context"
	"fmt"
	"log"
	"net/http"
	"os"
)

const rich, poor = "+447700900001", "+44 7700 900002"

func main() {
	log.SetFlags(log.Lshortfile)
	ctx := context.Background()
	c := must(NewClientWithResponses(os.Args[1], WithRequestEditorFn(func(_ context.Context, r *http.Request) error {
		fmt.Println(r.Method, r.URL)
		r.SetBasicAuth("demo", "demo-secret")
		return nil
	})))

	debit := must(c.DebitWithResponse(ctx, rich, &DebitParams{IdempotencyKey: "order 1/a"}, NewDebit{Amount: "10", Currency: "EUR"})).JSON200
	expect(debit.Balance, "90.00")
	refused := must(c.DebitWithResponse(ctx, poor, &DebitParams{IdempotencyKey: "b"}, NewDebit{Amount: "10", Currency: "EUR"}))
	expect(refused.ApplicationproblemJSONDefault.Reason, "insufficient-funds")
	refund := must(c.RefundWithResponse(ctx, rich, debit.Transaction, &RefundParams{IdempotencyKey: "c"}, Part{Amount: new("4")})).JSON200
	expect(*refund.RelatedTransaction, debit.Transaction)
	expect(*must(c.GetReferenceWithResponse(ctx, "order 1/a")).JSON200.Transactions[0].Refunded, "4.00")
	credit := NewCredit{Amount: "6", Currency: "EUR", KeepExpiry: new(true)}
	expect(must(c.CreditWithResponse(ctx, rich, &CreditParams{IdempotencyKey: "d"}, credit)).JSON200.Balance, "100.00")
	voucher := NewRedemption{Serial: new("1000001"), Pin: new("123456789012")}
	expect(must(c.RedeemWithResponse(ctx, poor, &RedeemParams{IdempotencyKey: "e"}, voucher)).JSON200.Balance, "12.50")
	transfer := NewTransfer{From: poor, To: rich, Amount: "10", Currency: "EUR"}
	expect(must(c.TransferWithResponse(ctx, &TransferParams{IdempotencyKey: "f"}, transfer)).JSON200.To.Balance, "110.00")

	for _, reference := range []string{"ride/1", "ride/2"} {
		hold := must(c.PlaceHoldWithResponse(ctx, rich, &PlaceHoldParams{IdempotencyKey: reference}, NewHold{Amount: "20", Currency: "EUR"}))
		expect(hold.JSON200.Hold.State, "open")
	}
	expect(must(c.ExtendHoldWithResponse(ctx, "ride/1", NewExtension{Amount: new("30")})).JSON200.Balance, "60.00")
	expect(must(c.GetAccountWithResponse(ctx, rich)).JSON200.Balances[0].Held, "50.00")
	expect(must(c.CaptureHoldWithResponse(ctx, "ride/1", Part{})).JSON200.Amount, "-30.00")
	expect(must(c.ReleaseHoldWithResponse(ctx, "ride/2", NewRelease{})).JSON200.Balance, "80.00")
	expect(must(c.GetHoldWithResponse(ctx, "ride/1")).JSON200.State, "captured")

	page := must(c.ListTransactionsWithResponse(ctx, rich, &ListTransactionsParams{Limit: new(1)})).JSON200
	page = must(c.ListTransactionsWithResponse(ctx, rich, &ListTransactionsParams{Cursor: page.NextCursor})).JSON200
	expect(page.Transactions[0].Kind, "capture")

	// No money moves from here on, so nothing is posted to it.
	webhook := must(c.AddWebhookWithResponse(ctx, NewWebhook{Url: os.Args[1], Events: &[]EventType{"hold.lapsed"}})).JSON201
	expect(must(c.ListWebhooksWithResponse(ctx)).JSON200.Webhooks[0].Id, webhook.Id)
	expect(must(c.RemoveWebhookWithResponse(ctx, webhook.Id)).StatusCode(), http.StatusNoContent)
	expect(must(c.GetOpenAPIWithResponse(ctx)).StatusCode(), http.StatusOK)
}

func must[T any](v T, err error) T {
	if err != nil {
		_ = log.Output(2, err.Error())
		os.Exit(1)
	}
	return v
}

func expect[T comparable](got, want T) {
	if got != want {
		_ = log.Output(2, fmt.Sprintf("got %v, want %v", got, want))
		os.Exit(1)
	}
}
