package main

import (
	"fmt"
	"go/constant"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/ergodic-go/ergodic/internal/dev/repo"
)

// A record holds the declarations of each package, by its folder.
type record map[string]*file

type file struct {
	record       record
	pkg          *types.Package
	imports      map[string]string // path by name
	declarations map[string]string // text by name
}

func (r record) fileOf(pkg *types.Package) *file {
	folder := repo.Folder(pkg.Path())
	if r[folder] == nil {
		r[folder] = &file{r, pkg, map[string]string{}, map[string]string{}}
	}
	return r[folder]
}

func (r record) addPackage(pkg *types.Package) {
	r.fileOf(pkg) // even if it exports nothing
	for _, name := range pkg.Scope().Names() {
		if obj := pkg.Scope().Lookup(name); obj.Exported() {
			r.add(obj)
		}
	}
}

// add declares obj, and every type of this module that its declaration shows.
func (r record) add(obj types.Object) {
	if obj.Pkg() == nil || repo.Folder(obj.Pkg().Path()) == "" {
		return
	}
	f := r.fileOf(obj.Pkg())
	if _, seen := f.declarations[obj.Name()]; !seen {
		f.declarations[obj.Name()] = "" // a type may refer to itself
		f.declarations[obj.Name()] = f.declare(obj)
	}
}

func (r record) String() string {
	var text strings.Builder
	for _, folder := range slices.Sorted(maps.Keys(r)) {
		f := r[folder]
		fmt.Fprintf(&text, "\n-- %s --\npackage %s\n\n", folder, f.pkg.Name())
		for _, name := range slices.Sorted(maps.Keys(f.imports)) {
			fmt.Fprintf(&text, "import %s %q\n", name, f.imports[name])
		}
		for _, name := range slices.Sorted(maps.Keys(f.declarations)) {
			fmt.Fprintln(&text, f.declarations[name])
		}
	}
	return text.String()
}

func (f *file) declare(obj types.Object) string {
	switch obj := obj.(type) {
	case *types.Const:
		value := obj.Val().ExactString()
		if obj.Val().Kind() == constant.Float { // exactly, as a ratio of integers
			value = fmt.Sprintf("%s.0 / %s", constant.Num(obj.Val()), constant.Denom(obj.Val()))
		}
		if basic, ok := obj.Type().(*types.Basic); ok && basic.Info()&types.IsUntyped != 0 {
			return fmt.Sprintf("const %s = %s", obj.Name(), value)
		}
		return fmt.Sprintf("const %s %s = %s", obj.Name(), f.spell(obj.Type()), value)
	case *types.Var:
		return fmt.Sprintf("var %s %s", obj.Name(), f.spell(obj.Type()))
	case *types.Func:
		return "func " + obj.Name() + f.signature(obj)
	}
	if obj.(*types.TypeName).IsAlias() {
		return fmt.Sprintf("type %s = %s", f.spell(obj.Type()), f.spell(types.Unalias(obj.Type())))
	}
	return f.declareType(obj.Type().(*types.Named))
}

func (f *file) signature(fn *types.Func) string {
	return strings.TrimPrefix(f.spell(fn.Type()), "func")
}

// spell returns t as this file must write it, and records what t refers to.
func (f *file) spell(t types.Type) string {
	f.record.addParts(t)
	return types.TypeString(t, func(pkg *types.Package) string {
		if pkg == f.pkg {
			return ""
		}
		name := pkg.Name()
		for f.imports[name] != "" && f.imports[name] != pkg.Path() {
			name += "_"
		}
		f.imports[name] = pkg.Path()
		return name
	})
}

// addParts adds the named types that t is built from. If it missed one, the
// record would not compile.
func (r record) addParts(t types.Type) {
	switch t := t.(type) {
	case *types.TypeParam:
	case interface{ Obj() *types.TypeName }:
		r.add(t.Obj())
	case *types.Map:
		r.addParts(t.Key())
		r.addParts(t.Elem())
	case interface{ Elem() types.Type }:
		r.addParts(t.Elem())
	case *types.Signature:
		for param := range t.TypeParams().TypeParams() {
			r.addParts(param.Constraint())
		}
		for _, v := range slices.Concat(slices.Collect(t.Params().Variables()), slices.Collect(t.Results().Variables())) {
			r.addParts(v.Type())
		}
	}
}
