package postgres

import (
	"encoding/json"
	"time"

	"github.com/jackc/pgx/v5/pgtype"

	"github.com/osa-am/parlay/internal/ledger"
	"github.com/osa-am/parlay/types"
)

// storedHold is an element of an account's column holds.
type storedHold struct {
	Number      uint64 `json:"number"`
	Type        string `json:"type"`
	Amount      int64  `json:"amount"`
	Expired     int64  `json:"expired,omitempty"`
	Deadline    int64  `json:"deadline"`
	Application string `json:"application"`
	Reference   string `json:"reference"`
}

func encodeHolds(holds []ledger.Hold) pgtype.Text {
	if len(holds) == 0 {
		return pgtype.Text{}
	}
	stored := make([]storedHold, len(holds))
	for i, h := range holds {
		stored[i] = storedHold{h.Number, escape(h.Type), int64(h.Amount), int64(h.Expired), h.Deadline.UnixMilli(), escape(h.Application), escape(h.Reference)}
	}
	encoded, _ := json.Marshal(stored) // strings and numbers cannot fail
	return pgtype.Text{String: string(encoded), Valid: true}
}

func decodeHolds(column []byte) (holds []ledger.Hold, _ error) {
	if column == nil {
		return nil, nil
	}
	var stored []storedHold
	err := json.Unmarshal(column, &stored)
	for _, h := range stored {
		holds = append(holds, ledger.Hold{
			Number: h.Number, Type: unescape(h.Type), Amount: types.Amount(h.Amount), Expired: types.Amount(h.Expired),
			Deadline: time.UnixMilli(h.Deadline).UTC(), Application: unescape(h.Application), Reference: unescape(h.Reference),
		})
	}
	return holds, err
}
