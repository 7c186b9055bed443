//go:build interop

package rest_test

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"io"
	"maps"
	"net/http"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/getkin/kin-openapi/openapi3"
	"github.com/getkin/kin-openapi/openapi3filter"
	"github.com/getkin/kin-openapi/routers"
	"github.com/google/go-cmp/cmp"

	"github.com/osa-am/parlay/internal/transport/rest"
)

// spec is openapi.yaml as kin-openapi reads it. Its validation covers the examples too.
var spec = sync.OnceValue(func() *openapi3.T {
	doc, err := openapi3.NewLoader().LoadFromFile("openapi.yaml")
	if err == nil {
		err = doc.Validate(context.Background())
	}
	if err != nil {
		panic(err)
	}
	return doc
})

func init() {
	validateReply = func(t testing.TB, request *http.Request, a answer) {
		t.Helper()
		if _, measuring := t.(*testing.B); measuring {
			return
		}
		if err := checkReply(request, a); err != nil {
			t.Errorf("%s %s: %v\n%.1000s", request.Method, request.URL, err, a.body)
		}
	}
	validateEvent = func(t testing.TB, body []byte) {
		t.Helper()
		if err := checkJSON("Event", body); err != nil {
			t.Errorf("%v\n%s", err, body)
		}
	}
}

// routeOf returns the operation that a request is for, or nil.
func routeOf(request *http.Request) *routers.Route {
	for path, item := range spec().Paths.Map() {
		mux := http.NewServeMux()
		mux.Handle(path, http.NotFoundHandler())
		operation := item.GetOperation(request.Method)
		if _, pattern := mux.Handler(request); pattern == path && operation != nil {
			return &routers.Route{Spec: spec(), Path: path, PathItem: item, Method: request.Method, Operation: operation}
		}
	}
	return nil
}

func checkReply(request *http.Request, a answer) error {
	route := routeOf(request)
	switch {
	case route == nil && a.status >= 400:
		return checkJSON("Problem", a.body)
	case route == nil:
		return nil // its address has unescaped slashes, which OpenAPI cannot describe
	}
	err := openapi3filter.ValidateResponse(context.Background(), &openapi3filter.ResponseValidationInput{
		RequestValidationInput: &openapi3filter.RequestValidationInput{Request: request, Route: route},
		Status:                 a.status, Header: a.header, Body: io.NopCloser(bytes.NewReader(a.body)),
		Options: &openapi3filter.Options{IncludeResponseStatus: true},
	})
	if response := route.Operation.Responses.Status(a.status); err == nil && response != nil && response.Value.Content["application/json"] != nil {
		var body any
		err = errors.Join(json.Unmarshal(a.body, &body), checkMembers(response.Value.Content["application/json"].Schema.Value, body))
	}
	return err
}

func checkJSON(name string, content []byte) error {
	var body any
	if err := json.Unmarshal(content, &body); err != nil {
		return err
	}
	schema := spec().Components.Schemas[name].Value
	return errors.Join(schema.VisitJSON(body), checkMembers(schema, body))
}

// checkMembers finds members that are not described. The schemas of replies allow them, so
// that later versions can add some.
func checkMembers(schema *openapi3.Schema, value any) (err error) {
	items, _ := value.([]any)
	for _, item := range items {
		err = errors.Join(err, checkMembers(schema.Items.Value, item))
	}
	members, _ := value.(map[string]any)
	for name, member := range members {
		described := propertiesOf(schema)[name]
		if described == nil {
			return errors.New("the member " + name + " is not described")
		}
		err = errors.Join(err, checkMembers(described.Value, member))
	}
	return err
}

func propertiesOf(schema *openapi3.Schema) openapi3.Schemas {
	all := openapi3.Schemas{}
	maps.Copy(all, schema.Properties)
	for _, part := range schema.AllOf {
		maps.Copy(all, propertiesOf(part.Value))
	}
	return all
}

func TestTheValidatorFindsFaults(t *testing.T) {
	t.Parallel()
	c := start(t)
	good := c.post(rich+"/debits", "a", eur("1")).is(200)
	request, err := http.NewRequest(http.MethodPost, rich+"/debits", nil)
	c.must(err)
	for old, wrong := range map[string]string{`"99.00"`: `99`, `"kind":"debit",`: ``, `"reference"`: `"ref"`} {
		bad := good
		bad.body = bytes.Replace(good.body, []byte(old), []byte(wrong), 1)
		if checkReply(request, bad) == nil {
			t.Errorf("%s passes", bad.body)
		}
	}
}

func TestTheExamplesFitTheirSchemas(t *testing.T) {
	t.Parallel()
	for name, schema := range spec().Components.Schemas {
		for _, example := range schema.Value.Examples {
			content, err := json.Marshal(example)
			if err = errors.Join(err, checkJSON(name, content)); err != nil {
				t.Errorf("%s: %v", name, err)
			}
		}
	}
}

// The server refuses a member that it does not know, before it looks at anything else.
func TestEveryDescribedMemberIsRead(t *testing.T) {
	t.Parallel()
	c := start(t)
	fill := strings.NewReplacer("{address}", "+447700900001", "{id}", "1", "{reference}", "r")
	for path, item := range spec().Paths.Map() {
		if item.Post == nil {
			continue
		}
		for name := range item.Post.RequestBody.Value.Content["application/json"].Schema.Value.Properties {
			value := "null"
			if name == "amount" {
				value = "1"
			}
			c.post(fill.Replace(path), "k", `{"`+name+`": `+value+`, "other": 1}`).refused(400, "invalid-argument", `"other" is unknown`)
		}
	}
}

// testdata/generated is a module of its own, so that this one does not depend on the generator.
func TestAGeneratedClientRunsEveryRoute(t *testing.T) {
	t.Parallel()
	c, dir := start(t), t.TempDir()
	c.must(os.CopyFS(dir, os.DirFS("testdata/generated")))
	c.must(os.WriteFile(filepath.Join(dir, "openapi.yaml"), c.get("/v1/openapi.yaml").is(200).body, 0o600))
	run := func(args ...string) string {
		var problems bytes.Buffer
		command := exec.CommandContext(t.Context(), "go", args...)
		command.Dir, command.Stderr = dir, &problems
		output, err := command.Output()
		if err != nil {
			t.Fatalf("go %s: %v\n%s%s", args, err, output, &problems)
		}
		return string(output)
	}
	run("tool", "oapi-codegen", "-package", "main", "-generate", "types,client", "-o", "client.go", "openapi.yaml")

	var called []string
	for line := range strings.Lines(run("run", ".", c.url())) {
		method, url, _ := strings.Cut(strings.TrimSpace(line), " ")
		request, err := http.NewRequest(method, url, nil)
		c.must(err)
		called = append(called, method+" "+routeOf(request).Path)
	}
	slices.Sort(called)
	if diff := cmp.Diff(slices.Sorted(slices.Values(rest.Routes())), slices.Compact(called)); diff != "" {
		t.Errorf("-served +called:\n%s", diff)
	}
}
