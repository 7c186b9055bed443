package main

import (
	"github.com/osa-am/parlay/internal/gateway"
)

type tokenCommand struct {
	jsonFlag
	dataFlag
}

func (*tokenCommand) Help() string { return example("parlay token") }

func (c *tokenCommand) Run(t *terminal) error {
	local, err := gateway.ReadLocal(c.Data)
	if err != nil {
		return err
	}
	return printResult(t, c.jsonFlag, map[string]string{"admin_token": local.Token}, local.Token)
}
