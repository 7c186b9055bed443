package gateway_test

import (
	"bytes"
	"crypto/rand"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/shopspring/decimal"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/gateway"
	"github.com/osa-am/parlay/internal/gateway/gatewaytest"
	"github.com/osa-am/parlay/internal/store/bolt"
)

// A vault is a server whose secrets the test knows.
type vault struct {
	*testing.T
	*gatewaytest.Server
	// secrets are all that it has ever had.
	secrets []string
	token   string
}

func startVault(t *testing.T) *vault {
	v := &vault{T: t, Server: gatewaytest.Start(t)}
	pinKey, err := v.Service.Secret(t.Context(), "pin")
	v.must(err)
	v.token = v.Local.Token
	v.secrets = []string{pinKey, v.token, v.Local.Secret, gateway.DemoSecret, v.Add(framework.Application{ID: "gone"}).Secret}
	v.must(v.Framework.Remove(t.Context(), "gone"))
	return v
}

func (v *vault) must(err error) {
	v.Helper()
	if err != nil {
		v.Fatal(err)
	}
}

func (v *vault) keyFile(folder, content string) string {
	path := filepath.Join(folder, "key")
	v.must(os.WriteFile(path, []byte(content), 0o600))
	return path
}

func (v *vault) newKey() string { return v.keyFile(v.TempDir(), rand.Text()+"\n") }

// restart checks that the logins still work with these keys.
func (v *vault) restart(key, old string) {
	v.Helper()
	v.Settings.KeyFile, v.Settings.OldKeyFile = key, old
	v.Restart()
	if v.Local.Token != v.token {
		v.Error("the admin token has changed")
	}
	_, err := v.Dial(v.Config()).Debit(v.Context(), "+447700900001", decimal.New(1, -2), "EUR")
	v.must(err)
}

func (v *vault) expectRefusal(key, old, text string) {
	v.Helper()
	v.Stop()
	settings := v.Settings
	settings.KeyFile, settings.OldKeyFile = key, old
	g, err := gateway.Start(v.Context(), settings, v.Options)
	if err == nil {
		v.must(g.Shutdown(v.Context()))
	}
	if err == nil || !strings.Contains(err.Error(), text) {
		v.Errorf("starting with %q and %q gave %v, want %q", key, old, err, text)
	}
}

// backup returns a backup, having checked how many of the secrets it gives up.
func (v *vault) backup(readable int) *bytes.Buffer {
	v.Helper()
	var backup bytes.Buffer
	v.must(v.Store.(*bolt.Store).Backup(v.Context(), &backup))
	found := 0
	for _, secret := range v.secrets {
		if bytes.Contains(backup.Bytes(), []byte(secret)) {
			found++
		}
	}
	if found != readable {
		v.Errorf("the backup has %d of the secrets, want %d", found, readable)
	}
	return &backup
}

func TestASealedBackupGivesUpNoSecret(t *testing.T) {
	t.Parallel()
	v := startVault(t)
	v.backup(len(v.secrets))
	key := v.newKey()
	v.restart(key, "")
	shop := v.Add(framework.Application{ID: "shop"})
	v.secrets = append(v.secrets, shop.Secret)
	v.backup(0)

	// Recovery brings no erased value back, and loses no sealed one.
	v.Crash()
	v.restart(key, "")
	v.Stop()
	v.must(os.Remove(filepath.Join(v.Settings.Data, "state.db")))
	v.restart(key, "")
	backup := v.backup(0)

	v.Stop()
	v.Settings.Data = v.TempDir()
	_, err := bolt.Unpack(v.Settings.Data, backup, nil)
	v.must(err)
	v.expectRefusal("", "", "pass its file with --key-file")
	v.restart(key, "")
	v.Dial(shop)
	if pinKey, _ := v.Service.Secret(t.Context(), "pin"); pinKey != v.secrets[0] {
		t.Error("the PIN key has changed")
	}
}

func TestTheKeyCanBeChangedOrDropped(t *testing.T) {
	t.Parallel()
	v := startVault(t)
	first, second := v.newKey(), v.newKey()
	v.restart(first, "")
	v.expectRefusal(second, "", "but the key file "+second+" has the key")
	v.expectRefusal("", second, "but the key file "+second+" has the key")
	v.restart(second, first)
	v.restart(second, first)
	v.expectRefusal(first, "", "but the key file "+first+" has the key")
	v.restart(second, "")
	v.backup(0)
	v.restart("", second)
	v.restart("", "")
	v.backup(len(v.secrets) - 1) // that of the removed application stays erased
}

func TestKeyFiles(t *testing.T) {
	t.Parallel()
	v := startVault(t)
	const key = "q83vEjRWeJCrze8SNFZ4kKvN7xI0VniQq83vEjRWeJA="
	inside := v.keyFile(v.Settings.Data, key)
	v.expectRefusal(inside, "", "is in the data folder")
	link := filepath.Join(v.TempDir(), "link")
	if os.Symlink(inside, link) == nil {
		v.expectRefusal(link, "", "is in the data folder")
	}
	v.expectRefusal(v.keyFile(v.TempDir(), "hunter2\n"), "", "must have 24 to 4096 random bytes")
	v.expectRefusal(filepath.Join(v.TempDir(), "absent"), "", "reading the key file")
	for _, spelling := range []string{key, key + "\n", "\uFEFF" + key + "\r\n"} {
		v.restart(v.keyFile(v.TempDir(), spelling), "")
	}
}
