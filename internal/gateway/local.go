package gateway

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/types"
)

// LocalApplication is the application that the command line uses. Its secret is
// random, and a server that lacks it adds it.
const LocalApplication = staff.Application

const localName = "local.json"

// Local is what a server leaves in its data folder for commands on the same machine.
type Local struct {
	URL         string `json:"url"`
	Application string `json:"application"`
	Secret      string `json:"secret"`
	AdminURL    string `json:"admin_url"`
	Token       string `json:"token"`
	// IIOP is the host and port for CORBA, or empty if that is off.
	IIOP string `json:"iiop,omitempty"`
	// Certificate is the file with the server's TLS certificate, if it has one.
	Certificate string `json:"certificate,omitempty"`
}

// ReadLocal reads what the server of a data folder has left there.
func ReadLocal(data string) (l Local, err error) {
	content, err := os.ReadFile(filepath.Join(data, localName))
	if errors.Is(err, fs.ErrNotExist) {
		return l, fmt.Errorf(`no server has run in %s; start one with "parlay serve", or pass --data with its folder`, data)
	}
	if err == nil {
		err = json.Unmarshal(content, &l)
	}
	if err != nil {
		return l, fmt.Errorf("reading how to reach the server of %s: %w", data, err)
	}
	return l, nil
}

// save replaces the file in one step. Only its owner can read it. An embedded server on
// PostgreSQL may have no data folder, and then has no file.
func (l *Local) save(data string) error {
	if data == "" {
		return nil
	}
	content, err := json.MarshalIndent(l, "", "  ")
	if err := errors.Join(err, os.MkdirAll(data, 0o700)); err != nil {
		return err
	}
	file, err := os.CreateTemp(data, localName+".*")
	if err != nil {
		return fmt.Errorf("writing %s: %w", localName, err)
	}
	defer os.Remove(file.Name())
	_, err = file.Write(append(content, '\n'))
	if err := errors.Join(err, file.Close()); err != nil {
		return fmt.Errorf("writing %s: %w", localName, err)
	}
	return os.Rename(file.Name(), filepath.Join(data, localName))
}

// tokenPattern matches the tokens that survive an HTTP header, and pasting, unchanged.
var tokenPattern = regexp.MustCompile(`^[!#-~][ -~]{14,254}[!#-~]$`)

func (g *Gateway) prepareCredentials(ctx context.Context) (err error) {
	// A token that comes from a file often ends in a newline.
	g.Local.Token = strings.TrimSpace(g.settings.AdminToken)
	switch {
	case g.settings.AdminToken == "":
		g.Local.Token, err = g.Service.Secret(ctx, "admin")
	case !tokenPattern.MatchString(g.Local.Token):
		err = errors.New("the admin token needs at least 16 and at most 256 ASCII characters, with no quotes around them")
	}
	if err != nil {
		return err
	}
	a, err := g.Framework.Add(ctx, framework.Application{ID: LocalApplication})
	if errors.Is(err, types.ErrExists) {
		a, err = g.Framework.Application(ctx, LocalApplication)
	}
	if err == nil {
		g.Local.Application, g.Local.Secret = a.ID, a.Secret
	}
	return err
}

// SecretChanged rewrites the local file if a is the command line's application.
func (g *Gateway) SecretChanged(a *framework.Application) error {
	if a.ID != LocalApplication {
		return nil
	}
	local := g.Local
	local.Secret = a.Secret
	return local.save(g.settings.Data)
}
