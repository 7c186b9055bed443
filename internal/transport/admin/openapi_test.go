package admin

import (
	"cmp"
	"encoding"
	"os"
	"path"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	gocmp "github.com/google/go-cmp/cmp"
	"go.yaml.in/yaml/v3"

	"github.com/osa-am/parlay/framework"
	"github.com/osa-am/parlay/internal/am/catalog"
	"github.com/osa-am/parlay/internal/am/operator"
	"github.com/osa-am/parlay/internal/am/staff"
	"github.com/osa-am/parlay/internal/fw"
)

type schema struct {
	Ref        string `yaml:"$ref"`
	Type       yaml.Node
	Items      *schema
	Properties map[string]*schema
}

type openAPI struct {
	Paths      map[string]map[string]yaml.Node
	Components map[string]map[string]*schema
	text       string
}

func readOpenAPI(t *testing.T) (spec openAPI) {
	content, err := os.ReadFile("../../../docs/openapi.yaml")
	if err := cmp.Or(err, yaml.Unmarshal(content, &spec)); err != nil {
		t.Fatal(err)
	}
	spec.text = string(content)
	return spec
}

func TestOpenAPIHasExactlyTheRoutes(t *testing.T) {
	served := Routes()
	var described []string
	spec := readOpenAPI(t)
	for at, operations := range spec.Paths {
		for method := range operations {
			if method != "parameters" {
				described = append(described, strings.ToUpper(method)+" "+at)
			}
		}
	}
	slices.Sort(served)
	slices.Sort(described)
	if diff := gocmp.Diff(served, described); diff != "" {
		t.Errorf("-served +described:\n%s", diff)
	}
	for _, m := range regexp.MustCompile(`#/components/(\w+)/(\w+)`).FindAllStringSubmatch(spec.text, -1) {
		if spec.Components[m[1]][m[2]] == nil {
			t.Errorf("%s leads nowhere", m[0])
		}
	}
}

func TestOpenAPIGivesEachRouteItsRole(t *testing.T) {
	described := map[string]staff.Role{}
	for at, operations := range readOpenAPI(t).Paths {
		for method, node := range operations {
			var operation struct {
				Role staff.Role `yaml:"x-role"`
			}
			if method != "parameters" && node.Decode(&operation) == nil && operation.Role != "" {
				described[strings.ToUpper(method)+" "+at] = operation.Role
			}
		}
	}
	if diff := gocmp.Diff(roles(), described); diff != "" {
		t.Errorf("-served +described:\n%s", diff)
	}
}

func TestOpenAPIHasExactlyTheMembers(t *testing.T) {
	spec := readOpenAPI(t)
	for name, body := range map[string]any{
		"Problem": Problem{}, "AccountPage": AccountPage{}, "NewAccount": NewAccount{}, "AccountChange": AccountChange{},
		"Application": framework.Application{}, "NewSecret": NewSecret{}, "Session": operator.ManagerState{},
		"NewNotification": NewNotification{}, "Notification": catalog.Provision{},
		"VoucherPage": VoucherPage{}, "NewVouchers": NewVouchers{}, "Redemption": Redemption{},
		"VoucherCode": VoucherCode{}, "VoucherChange": VoucherChange{}, "VoucherCount": VoucherCount{}, "DestructionResult": DestructionResult{},
		"Member": Member{}, "NewMember": NewMember{}, "StaffChange": fw.StaffChange{},
		"Closure": operator.Closure{}, "Closed": operator.Closed{}, "Renumbering": Renumbering{},
		"Report": operator.Report{}, "ExpiringBalance": operator.ExpiringBalance{}, "ExportedEntry": operator.ExportedEntry{},
		"Policy": Policy{}, "AccountImport": Import[ImportedAccount]{}, "VoucherImport": Import[ImportedVoucher]{}, "Imported": operator.Imported{},
		"TopUps": TopUps{}, "Batch": operator.Batch{},
	} {
		if diff := gocmp.Diff(shapeOfType(reflect.TypeOf(body)), spec.shapeOf(&schema{Ref: name})); diff != "" {
			t.Errorf("%s: -served +described:\n%s", name, diff)
		}
	}
}

// A shape is the name of a JSON type, a list of one shape, or a map of shapes.
func (spec *openAPI) shapeOf(s *schema) any {
	switch {
	case s.Ref != "":
		return spec.shapeOf(spec.Components["schemas"][path.Base(s.Ref)])
	case s.Items != nil:
		return []any{spec.shapeOf(s.Items)}
	case s.Properties == nil:
		return s.Type.Value
	}
	members := map[string]any{}
	for name, member := range s.Properties {
		members[name] = spec.shapeOf(member)
	}
	return members
}

func shapeOfType(t reflect.Type) any {
	switch kind := t.Kind(); {
	case kind == reflect.String, t.Implements(reflect.TypeFor[encoding.TextMarshaler]()):
		return "string"
	case kind == reflect.Pointer:
		return shapeOfType(t.Elem())
	case kind == reflect.Slice:
		return []any{shapeOfType(t.Elem())}
	case kind == reflect.Map:
		return "object"
	case kind == reflect.Bool:
		return "boolean"
	case kind != reflect.Struct:
		return "integer"
	}
	members := map[string]any{}
	for _, field := range reflect.VisibleFields(t) {
		if name, _, _ := strings.Cut(field.Tag.Get("json"), ","); field.IsExported() && !field.Anonymous && name != "-" {
			members[cmp.Or(name, field.Name)] = shapeOfType(field.Type)
		}
	}
	return members
}
