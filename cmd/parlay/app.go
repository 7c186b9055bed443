package main

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"net/http"
	"net/url"
	"slices"
	"strings"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/transport/admin"
)

type appCommand struct {
	Add    appAddCommand    `cmd:"" help:"Add an application, and show its secret."`
	List   appListCommand   `cmd:"" help:"List the applications with their limits."`
	Set    appSetCommand    `cmd:"" help:"Change an application's agreement or settings."`
	Rotate appRotateCommand `cmd:"" help:"Give an application a new secret."`
	Remove appRemoveCommand `cmd:"" help:"Remove an application, and end its sessions."`
}

func (*appCommand) Help() string { return example(`parlay app add shop --range "+4477*"`) }

// appFlags are those of a command about one application.
type appFlags struct {
	ID string `arg:"" help:"The application's ID."`
	jsonFlag
	adminFlags
}

func (f *appFlags) path() string { return "/applications/" + url.PathEscape(f.ID) }

// changeApplication makes a request that answers with the application, and shows that.
func changeApplication[In any](t *terminal, f *appFlags, method, path string, in In) error {
	a, err := send[framework.Application](t, &f.adminFlags, method, path, in)
	if err != nil {
		return err
	}
	if f.JSON {
		return printJSON(t.out, a)
	}
	out := newTable(t.out)
	out.row("Application", a.ID)
	if a.Secret != "" {
		out.row("Secret", a.Secret)
	}
	out.row("Terms", describeRegistration(&a))
	return out.Flush()
}

type secretFlag struct {
	Secret string `help:"A secret that the application has already (default: a random one). For one of fewer than 8 bytes, give the application --short-secret with \"app add\" or \"app set\"."`
}

type appAddCommand struct {
	appFlags
	secretFlag
	registrationFlags
}

func (*appAddCommand) Help() string {
	return "What no flag limits is allowed. The secret is shown this once.\n\n" +
		example(`parlay app add shop --range "+4477*" --currency EUR --method queryBalanceReq,updateBalanceReq --rate 500`)
}

func (c *appAddCommand) Run(t *terminal) error {
	body, err := c.patch(t, &c.adminFlags, object{"id": value(c.ID), "secret": value(c.Secret)})
	if err != nil {
		return err
	}
	return changeApplication(t, &c.appFlags, http.MethodPost, "/applications", body)
}

type appSetCommand struct {
	appFlags
	registrationFlags
}

func (*appSetCommand) Help() string {
	return "A list replaces the one before, and an empty value lifts the limit. Open sessions follow at once.\n\n" +
		example(`parlay app set shop --rate 1000 --currency ""`)
}

func (c *appSetCommand) Run(t *terminal) error {
	body, err := c.patch(t, &c.adminFlags, object{})
	if err != nil {
		return err
	}
	return changeApplication(t, &c.appFlags, http.MethodPatch, c.path(), body)
}

type appRotateCommand struct {
	appFlags
	secretFlag
}

func (*appRotateCommand) Help() string {
	return "Connections that are open stay so, and sessions resume with the new secret. CORBA applications lose their access and must authenticate again.\n\n" +
		example("parlay app rotate shop")
}

func (c *appRotateCommand) Run(t *terminal) error {
	return changeApplication(t, &c.appFlags, http.MethodPost, c.path()+"/secret", admin.NewSecret{Secret: c.Secret})
}

type appRemoveCommand struct{ appFlags }

func (*appRemoveCommand) Help() string { return example("parlay app remove shop") }

func (c *appRemoveCommand) Run(t *terminal) error {
	return remove(t, &c.adminFlags, c.jsonFlag, c.path(), "the application "+c.ID)
}

// remove deletes what a path of the admin API names.
func remove(t *terminal, f *adminFlags, format jsonFlag, path, what string) error {
	none, err := send[admin.None](t, f, http.MethodDelete, path, admin.None{})
	if err != nil {
		return err
	}
	return printResult(t, format, none, "Removed "+what+".")
}

type appListCommand struct {
	jsonFlag
	adminFlags
}

func (*appListCommand) Help() string { return example("parlay app list") }

func (c *appListCommand) Run(t *terminal) error {
	all, err := get[[]framework.Application](t, &c.adminFlags, "/applications")
	if err != nil {
		return err
	}
	if c.JSON {
		return printJSON(t.out, all)
	}
	out := newTable(t.out, "ID", "TERMS")
	for _, a := range all {
		out.row(a.ID, describeRegistration(&a))
	}
	return out.Flush()
}

// describeRegistration lists the fields of an application that are set, by their names in the API.
func describeRegistration(a *framework.Application) string {
	var settings, agreement object
	_ = json.Unmarshal(value(a), &settings) // it has just been marshalled
	_ = json.Unmarshal(value(a.Agreement), &agreement)
	for _, key := range []string{"id", "domain_id", "secret", "agreement"} {
		delete(settings, key)
	}
	maps.Copy(settings, agreement)
	var terms []string
	if a.DomainID != "" {
		terms = append(terms, "domain_id='"+a.DomainID+"'")
	}
	for _, key := range slices.Sorted(maps.Keys(settings)) {
		terms = append(terms, fmt.Sprintf("%s=%s", key, strings.NewReplacer(`"`, "", "[", "", "]", "").Replace(string(settings[key]))))
	}
	return cmp.Or(strings.Join(terms, " "), "no limits")
}
