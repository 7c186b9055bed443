package admin

import (
	"encoding/json"
	"errors"
	"io"
	"net/http"

	"github.com/osa-am/parlay/types"
)

const maxBody = 1 << 20

func writeJSON[T any](w http.ResponseWriter, status int, body T) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body) // it fails only if the caller has gone
}

// decode reads exactly one JSON value into v. An unknown key is an error, so that a
// misspelt one is not ignored.
func decode[T any](body io.Reader, v *T) error {
	d := json.NewDecoder(body)
	d.DisallowUnknownFields()
	err := d.Decode(v)
	if _, next := d.Token(); err == nil && !errors.Is(next, io.EOF) {
		err = errors.New("there is more after the first value")
	}
	if _, refused := errors.AsType[types.Reason](err); err != nil && !refused {
		return types.ErrInvalidArgument.Errorf("reading the body: %v", err)
	}
	return err
}

// query makes the handler of a request without a body.
func query[Out any](f func(*http.Request) (Out, error)) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		out, err := f(r)
		if err == nil {
			writeJSON(w, http.StatusOK, out)
		}
		return err
	}
}

// action makes the handler of a request with a JSON body.
func action[In, Out any](f func(*http.Request, In) (Out, error)) handler {
	return actionUpTo(maxBody, f)
}

func actionUpTo[In, Out any](limit int64, f func(*http.Request, In) (Out, error)) handler {
	return func(w http.ResponseWriter, r *http.Request) error {
		var in In
		if err := decode(http.MaxBytesReader(w, r.Body, limit), &in); err != nil {
			return err
		}
		return query(func(r *http.Request) (Out, error) { return f(r, in) })(w, r)
	}
}

// None is the empty body of a request or an answer.
type None struct{}
