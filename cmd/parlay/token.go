package main

import (
	"fmt"

	"github.com/osa-am/parlay/internal/gateway"
)

type tokenCommand struct{ dataFlag }

func (*tokenCommand) Help() string { return example("parlay token") }

func (c *tokenCommand) Run(t *terminal) error {
	local, err := gateway.ReadLocal(c.Data)
	if err == nil {
		_, err = fmt.Fprintln(t.out, local.Token)
	}
	return err
}
