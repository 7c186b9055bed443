package seal

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/osa-am/parlay/internal/store"
)

func TestASealedRowOpensOnlyWhereItWasPut(t *testing.T) {
	path := filepath.Join(t.TempDir(), "key")
	if err := os.WriteFile(path, []byte("q83vEjRWeJCrze8SNFZ4kKvN7xI0VniQq83vEjRWeJA=\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	key, err := ReadKey(path)
	if err != nil {
		t.Fatal(err)
	}
	// Another implementation of HKDF and AES-GCM made this row, which pins the format.
	id, stored := store.Secrets.Row("pin"), []byte(`["sealed","355fbcf6","AAAAAAAAAAAAAAAA0UMy0lrtDcVnq8URvwB7n1iiYLKQN6QL"]`)
	for _, row := range [][]byte{stored, key.seal(id, []byte(`"secret"`))} {
		if value, err := key.open(id, row); err != nil || string(value) != `"secret"` {
			t.Errorf("%s opens as %s, %v", row, value, err)
		}
	}
	if _, err := key.open(store.Secrets.Row("admin"), stored); !errors.Is(err, store.ErrDamaged) {
		t.Errorf("a row that was moved gave %v", err)
	}
	if _, err := key.open(id, bytes.Replace(stored, []byte("AAAA"), []byte("AAAB"), 1)); !errors.Is(err, store.ErrDamaged) {
		t.Errorf("a row that was altered gave %v", err)
	}
}
