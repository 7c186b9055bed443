package repository

import (
	"os/exec"
	"slices"
	"strings"
	"testing"
)

const module = "github.com/osa-am/parlay/"

// layers lists the packages from the bottom up. A package, with those below it in the
// tree, imports only from itself and from lower layers.
func layers() [][]string {
	return [][]string{
		{"internal/phone"},
		{"types", "idl", "internal/wake", "internal/csvfile"},
		{"internal/wire/op", "internal/ledger", "internal/calendar", "internal/netguard", "internal/fw/chap", "internal/importer/spreadsheet", "internal/tools/idlgen"},
		{"internal/store", "internal/wire/pack", "internal/am/agreement", "internal/fw/appid"},
		{"internal/am/catalog", "internal/am/voucher", "internal/am/staff", "internal/wire/frame"},
		{"framework", "internal/am/delivery"},
		{"internal/am"},
		{"internal/am/operator", "internal/am/frontend"},
		{"internal/fw", "internal/metrics"},
		{"app"},
		{"internal/transport/ws", "internal/transport/iiop", "internal/transport/parlayx", "internal/transport/rest", "internal/transport/admin", "internal/transport/console"},
		{"internal/gateway", "internal/importer", "internal/tools"},
		{"scf"},
		{"framework/parlaytest", "internal/test", "cmd/parlay"},
	}
}

// place returns the entry of layers that a package falls under, and its height.
func place(path string) (root string, height int) {
	for i, layer := range layers() {
		for _, candidate := range layer {
			if strings.HasPrefix(path+"/", candidate+"/") && len(candidate) > len(root) {
				root, height = candidate, i
			}
		}
	}
	return root, height
}

func goList(t *testing.T, args ...string) []string {
	list := exec.Command("go", append([]string{"list"}, args...)...)
	list.Dir = "../../.."
	out, err := list.Output()
	if err != nil {
		t.Fatal(err)
	}
	return strings.Split(strings.TrimSpace(string(out)), "\n")
}

func TestImportsPointOneWay(t *testing.T) {
	t.Parallel()
	for _, line := range goList(t, "-f", `{{.ImportPath}} {{join .Imports " "}}`, "./...") {
		paths := strings.Fields(line)
		from := strings.TrimPrefix(paths[0], module)
		root, height := place(from)
		if root == "" {
			t.Errorf("%s has no layer", from)
		}
		for _, path := range paths[1:] {
			to, ours := strings.CutPrefix(path, module)
			if toRoot, toHeight := place(to); ours && toRoot != root && toHeight >= height {
				t.Errorf("%s imports %s", from, to)
			}
			if from == "internal/ledger" && slices.Contains([]string{"os", "io", "net", "context", "sync"}, path) {
				t.Errorf("the ledger is pure, but imports %s", path)
			}
		}
	}
}

func TestTheClientBringsNoServer(t *testing.T) {
	t.Parallel()
	for _, client := range []string{"./app", "./framework", "./types"} {
		for _, path := range goList(t, "-deps", client) {
			if strings.Contains(path, "bbolt") || strings.Contains(path, "pgx") || strings.Contains(path, "phonenumbers") || strings.HasPrefix(path, module+"internal/store") {
				t.Errorf("%s depends on %s", client, path)
			}
		}
	}
}
