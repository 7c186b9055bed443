// This program compiles only against what idlgen makes of ../sample.idl.
package main

import (
	"fmt"
	"slices"

	"github.com/osa-am/parlay/internal/wire/frame"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/internal/wire/pack"
	"github.com/osa-am/parlay/types"
)

func main() {
	for _, m := range []op.Method{op.MethodUpdateBalanceReq, op.MethodGiftReq, op.MethodQueryGiftsReq, op.MethodGiftRes} {
		fmt.Printf("%s %d call=%t writes=%t asynchronous=%t standard=%t\n", m, m, m.IsCall(), m.Writes(), m.Asynchronous(), m.Standard())
	}
	fmt.Println("announced:", slices.Contains(op.Interfaces(), "IpGiftManager"))
	fmt.Println("in an agreement:", types.Agreement{Methods: []string{"giftReq"}}.Check())

	var (
		w pack.Writer
		r pack.Reader
	)
	gift := op.TpGift{To: types.NewTpAddress("+447700900001"), Amount: types.Unit.Info("EUR"), Greeting: "hello"}
	frame.WriteCall(&w, 1, &op.GiftReq{Gift: gift})
	r.Reset(w.Bytes())
	var calls frame.FromClient
	err := calls.Read(&r, 32)
	fmt.Println("the call arrives:", err, calls.Requests[0].Call.(*op.GiftReq).Gift == gift)

	w.Reset(nil)
	frame.WriteMessage(&w, &op.Message{Call: 1, ID: 1, Result: &op.GiftRes{RequestID: 1, Gifts: []op.TpGift{gift}}})
	r.Reset(w.Bytes())
	var answer frame.FromServer
	err = answer.Read(&r)
	fmt.Println("the callback arrives:", err, answer.Message.Result.(*op.GiftRes).Gifts[0] == gift)
}
