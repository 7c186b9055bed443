package frame

import (
	"errors"
	"fmt"

	"github.com/osa-am/parlay/internal/wire/pack"
	"github.com/osa-am/parlay/types"
)

// LifecycleSuffix follows [Path] in the URL of the lifecycle manager, whose
// values docs/lifecycle.md specifies.
const LifecycleSuffix = "/lifecycle"

const createMethod, destroyMethod = "createServiceManager", "destroyServiceManager"

// A LifecycleCall is createServiceManager or, with Destroy, destroyServiceManager,
// which takes only Instance.
type LifecycleCall struct {
	Destroy     bool
	Application string
	Properties  []types.TpServiceProperty
	Instance    string
}

// Write writes [method, arguments].
func (c *LifecycleCall) Write(w *pack.Writer) {
	if c.Destroy {
		begin(w, destroyMethod, 1)
		w.Array(1)
	} else {
		begin(w, createMethod, 1)
		w.Array(3)
		w.String(c.Application)
		w.Array(len(c.Properties))
		for i := range c.Properties {
			w.TpServiceProperty(&c.Properties[i])
		}
	}
	w.String(c.Instance)
}

// Read replaces c with the one value in r, or fails with [types.ErrProtocol].
func (c *LifecycleCall) Read(r *pack.Reader) error {
	*c = LifecycleCall{}
	switch fields, method, arguments := r.Array(), string(r.Name()), r.Array(); {
	case fields == 2 && method == createMethod && arguments == 3:
		c.Application, c.Properties, c.Instance = r.Str(), readList(r, (*pack.Reader).TpServiceProperty), r.Str()
	case fields == 2 && method == destroyMethod && arguments == 1:
		c.Destroy, c.Instance = true, r.Str()
	default:
		r.Fail(fmt.Errorf("it is neither [%q, [application, properties, instance]] nor [%q, [instance]]", createMethod, destroyMethod))
	}
	if r.More() {
		r.Fail(errors.New("a message holds one call"))
	}
	if r.Err() != nil {
		return types.ErrProtocol.Errorf("the call is malformed: %v", r.Err())
	}
	return nil
}

// WriteLifecycleAnswer writes ["exception", {…}] if there is one, and otherwise
// ["return", token or nil].
func WriteLifecycleAnswer(w *pack.Writer, token string, raised *types.Exception) {
	if raised != nil {
		begin(w, kindException, 1)
		writeException(w, raised)
		return
	}
	begin(w, kindReturn, 1)
	if token == "" {
		w.Nil()
	} else {
		w.String(token)
	}
}

// ReadLifecycleAnswer reads what WriteLifecycleAnswer or [WriteError] wrote.
func ReadLifecycleAnswer(r *pack.Reader) (token string, err error) {
	r.Array()
	switch kind := string(r.Name()); kind {
	case kindReturn:
		if !r.Nil() {
			token = r.Str()
		}
	case kindException:
		err = readException(r)
	case kindError:
		cause := readException(r)
		err = cause.Reason.Errorf("%s", cause.ExtraInformation)
	default:
		r.Fail(fmt.Errorf("%.32q is not an answer", kind))
	}
	if r.Err() != nil {
		return "", types.ErrProtocol.Errorf("the server sent a malformed value: %v", r.Err())
	}
	return token, err
}
