//go:build interop

package reliability

import (
	"archive/zip"
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/osa-am/parlay/internal/store/bolt"
	"github.com/osa-am/parlay/internal/store/postgres"
	"github.com/osa-am/parlay/internal/store/postgres/pgtest"
	"github.com/osa-am/parlay/internal/store/verify"
	"github.com/osa-am/parlay/internal/wire/op"
	"github.com/osa-am/parlay/types"
)

var writeDump = flag.String("write-dump", "", "keep the dump that TestSchemas/fresh makes in this new file")

// keysComment starts the first line of a dump, which has the fixture's keys.
const keysComment = "-- keys: "

// If a version fails, the databases of an earlier release would be misread. Mend the
// code, or raise the version and migrate. Its dump is never made again.
func TestSchemas(t *testing.T) {
	t.Parallel()
	server := pgtest.Start(t)
	pgtest.Exec(t, server.Database(t), "create role reporter login password '"+server.Password+"'")
	t.Run("fresh", func(t *testing.T) {
		made := makeDump(t, server)
		checkDump(t, server, made)
		if *writeDump != "" && !t.Failed() {
			file, err := os.OpenFile(*writeDump, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
			must(t, err)
			_, err = file.WriteString(made)
			must(t, errors.Join(err, file.Close()))
		}
	})
	for version := 1; version <= postgres.SchemaVersion; version++ {
		t.Run(fmt.Sprint("version ", version), func(t *testing.T) {
			kept, err := os.ReadFile(fmt.Sprintf("../../../testdata/postgres-v%d.sql", version))
			must(t, err)
			checkDump(t, server, string(kept))
		})
	}
}

// makeDump moves a fresh fixture into PostgreSQL.
func makeDump(t *testing.T, server *pgtest.Server) string {
	archive, dir, url := makeFixture(t), t.TempDir(), server.Database(t)
	files, err := zip.NewReader(bytes.NewReader(archive), int64(len(archive)))
	must(t, err)
	backup, err := files.Open("backup")
	must(t, err)
	_, err = bolt.Unpack(dir, backup, nil)
	must(t, err)
	from, err := bolt.Open(context.Background(), dir, bolt.Options{Inspect: true})
	must(t, err)
	defer from.Close()
	must(t, postgres.Import(patient(t), url, from, func(int64) {}))
	pgtest.Exec(t, url, "delete from parlay.nodes") // it would name this machine
	// A database in use has totals that are folded, and others that are not yet.
	pgtest.Exec(t, url, `with folded as (delete from parlay.new_totals where kind = 'opening' returning *)
		insert into parlay.totals select start, currency, kind, entries, amount from folded`)
	notes, err := fs.ReadFile(files, "keys.json")
	var line bytes.Buffer
	must(t, errors.Join(err, json.Compact(&line, notes)))
	return keysComment + line.String() + "\n" + dump(t, server, url, "--inserts")
}

// dump returns what pg_dump writes, without its comments and its commands to psql.
func dump(t *testing.T, server *pgtest.Server, url, option string) string {
	written, err := server.Command("pg_dump", "--no-owner", option, url).Output()
	must(t, err)
	return regexp.MustCompile(`(?m)^(--.*|\\.*|)\n`).ReplaceAllString(string(written), "")
}

func checkDump(t *testing.T, server *pgtest.Server, sql string) {
	f, url := newFixture(t, keys{}), server.Database(t)
	line, _, _ := strings.Cut(sql, "\n")
	must(t, json.Unmarshal([]byte(strings.TrimPrefix(line, keysComment)), &f.keys))
	pgtest.Exec(t, url, sql)

	// Once it has been opened, it cannot be told from a database that this build has made.
	fresh := server.Database(t)
	f.onPostgres(url)
	f.onPostgres(fresh)
	if diff := cmp.Diff(dump(t, server, fresh, "--schema-only"), dump(t, server, url, "--schema-only")); diff != "" {
		t.Errorf("the schemas differ (-new +opened):\n%s", diff)
	}

	snapshot, err := postgres.OpenSnapshot(f.ctx, url)
	must(t, err)
	report, err := verify.Run(f.ctx, snapshot, func(verify.Report) {})
	must(t, errors.Join(err, snapshot.Close()))
	f.same("verify", fmt.Sprintf("%+v", report), f.verified())
	f.checkViews(url)
	f.onPostgres(url, f.checks()...)
	f.now = f.now.Add(time.Hour)
	f.onPostgres(url, f.checkExpiry, f.checkLapse)

	pgtest.Exec(t, url, documentedSQL(t, "insert into parlay.rows"))
	f.onPostgres(url, func() {
		_, err := f.service.Attach(f.ctx, shop().ID, op.Open{Token: f.Session})
		f.is("a session after a restore", err, types.ErrSessionEnded)
	})
}

// documentedSQL returns the block of docs/cluster.md that starts with some words.
func documentedSQL(t *testing.T, start string) string {
	page, err := os.ReadFile("../../../docs/cluster.md")
	must(t, err)
	block := regexp.MustCompile("```sql\n(" + start + "[^`]*)").FindSubmatch(page)
	if block == nil {
		t.Fatalf("the page has no SQL that starts with %q", start)
	}
	return string(block[1])
}

// checkViews reads them with only the rights that docs/cluster.md gives a reporting role.
func (f *fixture) checkViews(url string) {
	if f.Format == 0 {
		return
	}
	pgtest.Exec(f.t, url, documentedSQL(f.t, "grant usage"))
	url = strings.Replace(url, "//parlay:", "//reporter:", 1)
	for query, want := range map[string]string{
		"amount, disabled from parlay.balances where address = 'tel:+13035550104'":            "(104.0000,t) (6.0000,t)",
		"address, amount, reference from parlay.holds":                                        "(tel:+12025550111,25.0000,room) (tel:+13035550104,4.0000,trip)",
		"reference, related_address, related from parlay.history where kind = 'transfer-out'": "(gift,tel:+12025550111,4) (share,tel:+12025550102,3)",
	} {
		f.same(query, pgtest.Value[string](f.t, url, "select string_agg(r::text, ' ' order by r::text) from (select "+query+") r"), want)
	}
}

func (f *fixture) onPostgres(url string, checks ...func()) {
	s, err := postgres.Open(f.ctx, url, postgres.Options{Timeout: time.Minute})
	must(f.t, err)
	defer s.Close()
	f.serve(s, checks)
}
