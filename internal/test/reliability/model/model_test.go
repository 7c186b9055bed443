package model_test

import (
	"testing"

	"github.com/osa-am/parlay/internal/test/reliability/model"
)

func TestModel(t *testing.T) { model.Run(t, nil) }

func TestLinearizable(t *testing.T) { model.Linearize(t, nil) }
