package postgres

import (
	"context"

	"github.com/jackc/pgx/v5"
)

// A querier is a pool or a connection.
type querier interface {
	Query(ctx context.Context, sql string, parameters ...any) (pgx.Rows, error)
}

// query reads outside any batch.
func query[T any](ctx context.Context, s *Store, read pgx.RowToFunc[T], sql string, parameters ...any) ([]T, error) {
	ctx, cancel := s.withTimeout(ctx)
	defer cancel()
	rows, _ := s.querier.Query(ctx, sql, parameters...) // the rows report the error too
	found, err := pgx.AppendRows([]T(nil), rows, read)
	if err != nil {
		return nil, unavailable(err)
	}
	return found, nil
}
