package main

import (
	"fmt"
	"net/http"

	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/transport/admin"
)

type notifyCommand struct {
	Add    notifyAddCommand    `cmd:"" help:"Provision a notification."`
	List   notifyListCommand   `cmd:"" help:"List the provisioned notifications."`
	Remove notifyRemoveCommand `cmd:"" help:"Withdraw one."`
}

func (*notifyCommand) Help() string {
	return "An application gets these once it has called enableNotifications.\n\n" + example(`parlay notify add shop "+4477*" --event low`)
}

func printProvisions(t *terminal, provisions ...catalog.Provision) error {
	out := newTable(t.out, "ID", "APPLICATION", "EVENTS", "TYPE", "USERS")
	for _, p := range provisions {
		var events, users []string
		for _, event := range p.Events {
			events = append(events, eventWord(event))
		}
		for _, w := range p.Users {
			users = append(users, w.Range.TpAddress().AddrString)
		}
		out.row(fmt.Sprint(p.ID), p.Application, joined(events), p.Users[0].Type, joined(users))
	}
	return out.Flush()
}

type notifyAddCommand struct {
	Application string   `arg:"" help:"The application to notify."`
	Users       []string `arg:"" name:"address" help:"Accounts, or ranges that end in ? or *."`
	Event       []string `default:"charging,recharging,low,zero,disabled" placeholder:"EVENT" help:"Some of charging, recharging, low, zero and disabled (default: all)."`
	Type        string   `placeholder:"T" help:"A balance type other than main, or \"*\" for all."`
	jsonFlag
	adminFlags
}

func (*notifyAddCommand) Help() string {
	return example(`parlay notify add shop "+4477*" --event low,zero`)
}

func (c *notifyAddCommand) Run(t *terminal) error {
	events, err := parseList(c.Event, parseEvent)
	if err != nil {
		return usageError{err}
	}
	body := admin.NewNotification{Application: c.Application, Events: events, Users: c.Users, Type: c.Type}
	p, err := send[catalog.Provision](t, &c.adminFlags, http.MethodPost, "/notifications", body)
	switch {
	case err != nil:
		return err
	case c.JSON:
		return printJSON(t.out, p)
	}
	return printProvisions(t, p)
}

type notifyListCommand struct {
	jsonFlag
	adminFlags
}

func (*notifyListCommand) Help() string { return example("parlay notify list") }

func (c *notifyListCommand) Run(t *terminal) error {
	all, err := get[[]catalog.Provision](t, &c.adminFlags, "/notifications")
	switch {
	case err != nil:
		return err
	case c.JSON:
		return printJSON(t.out, all)
	}
	return printProvisions(t, all...)
}

type notifyRemoveCommand struct {
	ID int32 `arg:"" help:"The ID that \"notify list\" shows."`
	jsonFlag
	adminFlags
}

func (*notifyRemoveCommand) Help() string { return example("parlay notify remove 1") }

func (c *notifyRemoveCommand) Run(t *terminal) error {
	return remove(t, &c.adminFlags, c.jsonFlag, fmt.Sprint("/notifications/", c.ID), fmt.Sprint("the notification ", c.ID))
}
