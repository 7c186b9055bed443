package fw_test

import (
	"bytes"
	"encoding/json"
	"testing"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/store"
	"github.com/osa-am/parlay/internal/store/bolt"
)

func TestLifecycleTokensAreNotStoredInClear(t *testing.T) {
	t.Parallel()
	s := gatewaytest.Start(t)
	s.Add(framework.Application{ID: "harness", FrameworkRole: true})
	create := func() string {
		t.Helper()
		token, err := s.Framework.Lifecycle("harness", catalog.Session).CreateServiceManager(t.Context(), "shop", nil, "shop-1")
		if err != nil {
			t.Fatal(err)
		}
		return token
	}
	// withRow runs a command on the instance's row.
	withRow := func(use func(store.Tx, store.Row)) {
		t.Helper()
		_, err := store.Do(t.Context(), s.Service.Writer(), nil, func(tx store.Tx) (bool, error) {
			use(tx, tx.Scan("instances", "", "", 1)[0])
			return true, nil
		})
		if err != nil {
			t.Fatal(err)
		}
	}
	token := create()
	checkHidden := func() {
		t.Helper()
		withRow(func(_ store.Tx, row store.Row) {
			if bytes.Contains(row.Value, []byte(token)) {
				t.Errorf("the row is %s", row.Value)
			}
		})
		if again := create(); again != token {
			t.Errorf("the same call gives %s, and then %s", token, again)
		}
	}
	checkHidden()

	// Format 1 had the token itself in the row.
	withRow(func(tx store.Tx, row store.Row) {
		var members map[string]string
		if err := json.Unmarshal(row.Value, &members); err != nil {
			t.Error(err)
		}
		delete(members, "encrypted_token")
		members["token"] = token
		store.Table[map[string]string]("instances").Put(tx, row.Key, members)
	})
	inBackup := func() bool {
		t.Helper()
		var backup bytes.Buffer
		if err := s.Store.(*bolt.Store).Backup(t.Context(), &backup); err != nil {
			t.Fatal(err)
		}
		return bytes.Contains(backup.Bytes(), []byte(token))
	}
	before := inBackup()
	s.Restart()
	checkHidden()
	if after := inBackup(); !before || after {
		t.Errorf("a backup has the token: %v before the upgrade, %v after it", before, after)
	}
}
