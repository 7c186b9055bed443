package repository

import (
	"fmt"
	"go/ast"
	"go/doc"
	"go/token"
	"go/types"
	"path"
	"strings"
)

// An api is what some files export, read from their syntax alone. It has a line for each
// thing that a user can depend on, and a fault for each that should not be exported so.
type api struct {
	lines, faults []string

	// Of the file that is being read: its package, and its names for internal ones.
	pkg      string
	internal map[string]bool
}

func (a *api) read(file *ast.File) {
	a.pkg, a.internal = file.Name.Name, map[string]bool{}
	for _, spec := range file.Imports {
		imported := strings.Trim(spec.Path.Value, `"`)
		name := path.Base(imported)
		if spec.Name != nil {
			name = spec.Name.Name
		}
		a.internal[name] = strings.Contains(imported+"/", "/internal/")
	}
	for _, decl := range file.Decls {
		switch decl := decl.(type) {
		case *ast.FuncDecl:
			a.function(decl)
		case *ast.GenDecl:
			for _, spec := range decl.Specs {
				switch spec := spec.(type) {
				case *ast.TypeSpec:
					a.namedType(decl, spec)
				case *ast.ValueSpec:
					a.values(decl, spec)
				}
			}
		}
	}
}

func (a *api) add(name, what string)   { a.lines = append(a.lines, a.pkg+"."+name+" "+what) }
func (a *api) fault(name, what string) { a.faults = append(a.faults, a.pkg+"."+name+" "+what) }

func (a *api) needDoc(name string, comments ...*ast.CommentGroup) {
	for _, comment := range comments {
		if comment != nil {
			return
		}
	}
	a.fault(name, "has no doc comment")
}

func (a *api) function(f *ast.FuncDecl) {
	name, receiver := f.Name.Name, ""
	if f.Recv != nil {
		receiver = types.ExprString(f.Recv.List[0].Type)
		name = "(" + receiver + ")." + name
	}
	if f.Name.IsExported() && (receiver == "" || token.IsExported(strings.TrimPrefix(receiver, "*"))) {
		a.needDoc(name, f.Doc)
		a.add(name, a.typeParameters(name, f.Type.TypeParams)+a.spell(name, f.Type))
	}
}

func (a *api) typeParameters(name string, list *ast.FieldList) string {
	if list == nil {
		return ""
	}
	return "[" + strings.TrimPrefix(a.spell(name, &ast.FuncType{Params: list}), "func") + "] "
}

func (a *api) values(decl *ast.GenDecl, spec *ast.ValueSpec) {
	for i, id := range spec.Names {
		if !id.IsExported() {
			continue
		}
		a.needDoc(id.Name, spec.Doc, decl.Doc)
		what := decl.Tok.String()
		if spec.Type != nil {
			what += " " + a.spell(id.Name, spec.Type)
		}
		switch {
		case decl.Tok == token.VAR:
			a.add(id.Name, what)
			if !strings.HasPrefix(id.Name, "Err") {
				a.fault(id.Name, "is a variable that anyone could change")
			}
		case i < len(spec.Values):
			a.add(id.Name, what+" = "+a.spell(id.Name, spec.Values[i]))
		default:
			a.fault(id.Name, "must spell out its value")
		}
	}
}

func (a *api) namedType(decl *ast.GenDecl, spec *ast.TypeSpec) {
	name := spec.Name.Name
	if !spec.Name.IsExported() {
		return
	}
	a.needDoc(name, spec.Doc, decl.Doc)
	start := a.typeParameters(name, spec.TypeParams)
	if spec.Assign.IsValid() {
		start += "= "
	}
	switch t := spec.Type.(type) {
	case *ast.StructType:
		a.add(name, start+"struct")
		a.members(name, t.Fields)
	case *ast.InterfaceType:
		// One line names all methods, because a new one breaks those who implement it.
		a.add(name, start+"interface { "+strings.Join(methodNames(t), ", ")+" }")
		a.members(name, t.Methods)
	default:
		a.add(name, start+a.spell(name, t))
	}
}

func methodNames(t *ast.InterfaceType) (names []string) {
	closed := false
	for _, m := range t.Methods.List {
		switch {
		case m.Names == nil:
			names = append(names, types.ExprString(m.Type))
		case m.Names[0].IsExported():
			names = append(names, m.Names[0].Name)
		default:
			closed = true
		}
	}
	if closed {
		names = append(names, "unexported methods")
	}
	return names
}

func (a *api) members(of string, list *ast.FieldList) {
	for _, field := range list.List {
		if field.Names == nil {
			embedded := types.ExprString(field.Type)
			if token.IsExported(embedded[strings.LastIndexAny(embedded, "*.")+1:]) {
				a.add(of, "embeds "+a.spell(of, field.Type))
			} else {
				a.fault(of, fmt.Sprintf("embeds %s, whose exported members would be promised unseen", embedded))
			}
		}
		for _, id := range field.Names {
			if !id.IsExported() {
				continue
			}
			name := of + "." + id.Name
			what := a.spell(name, field.Type)
			if field.Tag != nil {
				what += " " + field.Tag.Value
			}
			a.add(name, what)
		}
	}
}

// spell writes a type or a value without the names of parameters, which are no promise,
// and notes what in it a user could not name.
func (a *api) spell(name string, e ast.Expr) string {
	ast.Inspect(e, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.FuncType:
			unname(node.Params)
			unname(node.Results)
		case *ast.SelectorExpr:
			if a.internal[types.ExprString(node.X)] {
				a.fault(name, "mentions the internal "+types.ExprString(node))
			}
			return false
		case *ast.Ident:
			if !node.IsExported() && !doc.IsPredeclared(node.Name) {
				a.fault(name, "mentions the unexported "+node.Name)
			}
		}
		return true
	})
	return types.ExprString(e)
}

func unname(list *ast.FieldList) {
	if list == nil {
		return
	}
	var unnamed []*ast.Field
	for _, field := range list.List {
		for range max(1, len(field.Names)) {
			unnamed = append(unnamed, &ast.Field{Type: field.Type})
		}
	}
	list.List = unnamed
}
