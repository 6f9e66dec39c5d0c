package main

import (
	"go/types"
	"maps"
	"slices"
	"strings"
)

// declareType returns the declaration of t and of its methods. What t gets from
// unexported embedded fields is written as its own, which is how users see it.
func (f *file) declareType(t *types.Named) string {
	head := "type " + f.spell(t) + " "
	switch underlying := t.Underlying().(type) {
	case *types.Interface:
		return head + block("interface", f.interfaceLines(underlying))
	case *types.Struct:
		head += block("struct", f.structLines(t, underlying))
	default:
		head += f.spell(underlying)
	}
	lines := []string{head}
	ofValue := types.NewMethodSet(t)
	for selection := range types.NewMethodSet(types.NewPointer(t)).Methods() {
		method := selection.Obj().(*types.Func)
		if !method.Exported() {
			continue
		}
		receiver := t.Obj().Name()
		if t.TypeParams() != nil {
			var names []string
			for param := range method.Signature().RecvTypeParams().TypeParams() {
				names = append(names, param.Obj().Name())
			}
			receiver += "[" + strings.Join(names, ", ") + "]"
		}
		if ofValue.Lookup(nil, method.Name()) == nil {
			receiver = "*" + receiver
		}
		lines = append(lines, "func ("+receiver+") "+method.Name()+f.signature(method))
	}
	for _, name := range f.pkg.Scope().Names() {
		obj, _ := f.pkg.Scope().Lookup(name).(*types.TypeName)
		if obj == nil || !obj.Exported() || !types.IsInterface(obj.Type()) {
			continue
		}
		switch i := obj.Type().Underlying().(*types.Interface); {
		case !sealed(i):
		case types.Implements(t, i):
			lines = append(lines, "func ("+t.Obj().Name()+") is"+name+"()")
		case types.Implements(types.NewPointer(t), i):
			lines = append(lines, "func (*"+t.Obj().Name()+") is"+name+"()")
		}
	}
	return strings.Join(lines, "\n")
}

// sealed reports whether i has an unexported method. In the record a marker,
// isName, stands for all such methods, so that they are free to change.
func sealed(i *types.Interface) bool {
	return slices.ContainsFunc(slices.Collect(i.Methods()), func(m *types.Func) bool { return !m.Exported() })
}

func (f *file) interfaceLines(i *types.Interface) (lines []string) {
	for embedded := range i.EmbeddedTypes() {
		if !types.IsInterface(embedded) { // a constraint's set of types
			lines = append(lines, f.spell(embedded))
		}
	}
	for method := range i.Methods() {
		if method.Exported() {
			lines = append(lines, method.Name()+f.signature(method))
		}
	}
	for _, name := range f.pkg.Scope().Names() {
		if obj, ok := f.pkg.Scope().Lookup(name).(*types.TypeName); ok && obj.Exported() {
			if other, ok := obj.Type().Underlying().(*types.Interface); ok && sealed(other) && types.Implements(i, other) {
				lines = append(lines, "is"+name+"()")
			}
		}
	}
	return lines
}

// structLines returns the fields that users can name. One blank field stands for
// the others, and keeps whether == applies to t.
func (f *file) structLines(t types.Type, s *types.Struct) []string {
	fields, hidden := map[string]string{}, false
	seen := map[*types.Struct]bool{}
	var visit func(s *types.Struct)
	visit = func(s *types.Struct) {
		seen[s] = true
		for field := range s.Fields() {
			switch selected, _, _ := types.LookupFieldOrMethod(t, true, field.Pkg(), field.Name()); {
			case selected != field: // shadowed
			case field.Exported() && field.Embedded():
				fields[field.Name()] = f.spell(field.Type())
			case field.Exported():
				fields[field.Name()] = field.Name() + " " + f.spell(field.Type())
			case field.Embedded():
				inner := field.Type().Underlying()
				if pointer, ok := inner.(*types.Pointer); ok {
					inner = pointer.Elem().Underlying()
				}
				if inner, ok := inner.(*types.Struct); ok && !seen[inner] {
					visit(inner)
				}
			}
			hidden = hidden || !field.Exported()
		}
	}
	visit(s)
	var lines []string
	for _, name := range slices.Sorted(maps.Keys(fields)) {
		lines = append(lines, fields[name])
	}
	switch {
	case hidden && types.Comparable(t):
		lines = append(lines, "_ struct{}")
	case hidden:
		lines = append(lines, "_ [0]func()")
	}
	return lines
}

func block(keyword string, lines []string) string {
	if len(lines) == 0 {
		return keyword + "{}"
	}
	return keyword + " {\n\t" + strings.Join(lines, "\n\t") + "\n}"
}
