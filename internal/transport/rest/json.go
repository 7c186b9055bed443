package rest

import (
	"bytes"
	"errors"
	"io"
	"net/http"
	"reflect"
	"strconv"
	"strings"

	// This is encoding/json/v2 for Go 1.26. Unlike encoding/json it refuses a repeated member
	// and one in another letter case, so that a proxy and the server cannot read different amounts.
	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"github.com/osa-am/parlay/types"
)

// encode returns a value as one line of JSON.
func encode[T any](v *T) []byte {
	// Other transports may have stored a text that is not UTF-8.
	line, err := json.Marshal(v, jsontext.AllowInvalidUTF8(true))
	if err != nil {
		panic(err) // every reply's type can be encoded
	}
	return append(line, '\n')
}

func writeJSON[T any](w http.ResponseWriter, status int, contentType string, body *T) {
	w.Header().Set("Content-Type", contentType)
	w.WriteHeader(status)
	_, _ = w.Write(encode(body)) // it fails only if the caller has gone
}

// reply answers a call that has succeeded. It returns nil, for the handler to return.
func reply[T any](c *call, status int, body *T) error {
	writeJSON(c.w, status, "application/json", body)
	return nil
}

// decode reads a call's body into a struct. An empty body is an empty object. It stops at the
// first value that the struct has no place for.
func decode[T any](c *call, v *T) error {
	body, err := c.readBody()
	if err != nil {
		return err
	}
	const byteOrderMark = "\uFEFF"
	body = bytes.TrimLeft(body, byteOrderMark+" \t\r\n")
	switch {
	case len(body) == 0:
		return nil
	case body[0] != '{':
		return types.ErrInvalidArgument.Errorf("the body must be a JSON object in UTF-8, but starts with %.20q", body)
	}
	if err := json.Unmarshal(body, v, json.RejectUnknownMembers(true)); err != nil {
		return explain(err)
	}
	return nil
}

func (c *call) readBody() (body []byte, err error) {
	if c.r.ContentLength <= c.maxBody {
		body, err = io.ReadAll(io.LimitReader(c.r.Body, c.maxBody+1))
	}
	switch {
	case err != nil:
		return nil, types.ErrInvalidArgument.Errorf("the body cannot be read: %v", err)
	case max(c.r.ContentLength, int64(len(body))) > c.maxBody:
		return nil, withStatus(http.StatusRequestEntityTooLarge, types.ErrTooLong.Errorf("the body is longer than the limit of %d bytes", c.maxBody))
	}
	return body, nil
}

// explain turns an error of the decoder into a refusal that speaks of JSON, and not of Go.
func explain(err error) error {
	if wrong, ok := errors.AsType[*json.SemanticError](err); ok {
		member := strings.TrimPrefix(string(wrong.JSONPointer), "/")
		reason, refused := errors.AsType[types.Reason](wrong.Err)
		switch {
		case refused:
			return reason.Errorf("%s: %v", member, wrong.Err)
		case errors.Is(err, json.ErrUnknownName):
			return types.ErrInvalidArgument.Errorf("the member %.64q is unknown; /v1/openapi.yaml lists those of each request", member)
		}
		return types.ErrInvalidArgument.Errorf("%s must be %s, not %s", member, describeType(wrong.GoType), describeValue(wrong))
	}
	broken, ok := errors.AsType[*jsontext.SyntacticError](err)
	switch {
	case !ok:
		return types.ErrInvalidArgument.Errorf("the body is not JSON: %.200v", err)
	case errors.Is(err, jsontext.ErrDuplicateName):
		return types.ErrInvalidArgument.Errorf("the member %.64q is repeated", broken.JSONPointer.LastToken())
	}
	return types.ErrInvalidArgument.Errorf("the body is not JSON: %.200v, after %d bytes", broken.Err, broken.ByteOffset)
}

func describeType(t reflect.Type) string {
	switch t.Kind() {
	case reflect.String:
		return "a string"
	case reflect.Bool:
		return "true or false"
	case reflect.Slice:
		return "an array of strings"
	}
	return "a whole number below 2147483648"
}

func describeValue(wrong *json.SemanticError) string {
	switch wrong.JSONKind {
	case '{':
		return "a nested object"
	case '[':
		return "a nested array"
	case '"':
		return "a string"
	case '0':
		if len(wrong.JSONValue) == 0 {
			return "a number"
		}
		return strconv.Quote(string(wrong.JSONValue[:min(len(wrong.JSONValue), 32)]))
	}
	return wrong.JSONKind.String()
}

// An amount is a member of a body: a decimal string, or a number, which is read from its digits.
type amount struct {
	value types.Amount
	given bool
}

// UnmarshalJSONFrom refuses null. JavaScript writes that for NaN, and no amount can mean "all".
func (a *amount) UnmarshalJSONFrom(d *jsontext.Decoder) error {
	token, err := d.ReadToken()
	switch kind := token.Kind(); {
	case err != nil:
		return err
	case kind == '{' || kind == '[':
		return types.ErrInvalidAmount.Errorf(`write it like "12.50", without nesting`)
	}
	a.given = true
	a.value, err = types.ParseAmount(token.String())
	return err
}
