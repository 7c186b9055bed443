//go:build interop

package pgtest

import (
	"context"
	"testing"

	"github.com/jackc/pgx/v5"
)

func connected(t testing.TB, url, sql string, use func(context.Context, *pgx.Conn) error) {
	t.Helper()
	ctx := context.Background()
	c, err := pgx.Connect(ctx, url)
	if err == nil {
		defer c.Close(ctx)
		err = use(ctx, c)
	}
	if err != nil {
		t.Fatalf("%s: %v", sql, err)
	}
}

// Exec runs statements in the database at a URL.
func Exec(t testing.TB, url, sql string) {
	t.Helper()
	connected(t, url, sql, func(ctx context.Context, c *pgx.Conn) error {
		_, err := c.Exec(ctx, sql)
		return err
	})
}

// Value returns the one value that a query gives.
func Value[T any](t testing.TB, url, sql string) (value T) {
	t.Helper()
	connected(t, url, sql, func(ctx context.Context, c *pgx.Conn) error { return c.QueryRow(ctx, sql).Scan(&value) })
	return value
}
