package repo_test

import (
	"go/ast"
	"go/constant"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"path"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/repo"
)

// A flow knows the expressions that each variable, field, parameter and function
// of the library gets its values from, whatever the order in which they run.
type flow struct {
	types.Info
	files    *token.FileSet
	checked  map[string]*types.Package
	compiled types.Importer
	origins  map[types.Object][]ast.Expr
}

func (f *flow) Import(importPath string) (*types.Package, error) {
	if p := f.checked[importPath]; p != nil {
		return p, nil
	}
	return f.compiled.Import(importPath)
}

func loadLibrary() *flow {
	f := &flow{files: token.NewFileSet(), checked: map[string]*types.Package{}, origins: map[types.Object][]ast.Expr{}}
	f.Types, f.Defs, f.Uses = map[ast.Expr]types.TypeAndValue{}, map[*ast.Ident]types.Object{}, map[*ast.Ident]types.Object{}
	arguments, exports := []string{"-export", "-deps"}, map[string]string{}
	for _, p := range packages() {
		if !isDev(repo.Folder(p.ImportPath)) {
			arguments = append(arguments, p.ImportPath)
		}
	}
	f.compiled = importer.ForCompiler(f.files, "gc", func(importPath string) (io.ReadCloser, error) { return os.Open(exports[importPath]) })
	for _, p := range mctest.Must(repo.List(arguments...)) { // a package comes after those that it imports
		exports[p.ImportPath] = p.Export
		if repo.Folder(p.ImportPath) == "" {
			continue
		}
		var files []*ast.File
		for _, name := range p.GoFiles {
			name = path.Join(repo.Folder(p.ImportPath), name)
			files = append(files, mctest.Must(parser.ParseFile(f.files, name, sources()[name], parser.SkipObjectResolution)))
		}
		f.checked[p.ImportPath] = mctest.Must((&types.Config{Importer: f}).Check(p.ImportPath, f.files, files, &f.Info))
		for _, file := range files {
			ast.PreorderStack(file, nil, f.record)
		}
	}
	return f
}

// object returns what e names; an element goes by its slice or map.
func (f *flow) object(e ast.Expr) types.Object {
	switch e := ast.Unparen(e).(type) {
	case *ast.Ident:
		return f.ObjectOf(e)
	case *ast.SelectorExpr:
		return f.ObjectOf(e.Sel)
	case *ast.IndexExpr:
		return f.object(e.X)
	}
	return nil
}

func (f *flow) record(n ast.Node, stack []ast.Node) bool {
	give := func(to types.Object, from ...ast.Expr) { f.origins[to] = append(f.origins[to], from...) }
	switch n := n.(type) {
	case *ast.AssignStmt:
		for i, left := range n.Lhs {
			give(f.object(left), n.Rhs[min(i, len(n.Rhs)-1)])
		}
	case *ast.ValueSpec:
		for i, value := range n.Values {
			give(f.object(n.Names[i]), value)
		}
	case *ast.RangeStmt:
		give(f.object(n.Value), n.X)
	case *ast.CompositeLit:
		fields, isStruct := f.TypeOf(n).Underlying().(*types.Struct)
		for i, element := range n.Elts {
			if pair, ok := element.(*ast.KeyValueExpr); ok {
				give(f.object(pair.Key), pair.Value)
			} else if isStruct {
				give(fields.Field(i), element)
			}
		}
	case *ast.CallExpr:
		if function, ok := f.TypeOf(n.Fun).(*types.Signature); ok && function.Params().Len() > 0 {
			for i, argument := range n.Args {
				give(function.Params().At(min(i, function.Params().Len()-1)), argument)
			}
		}
	case *ast.ReturnStmt:
		if function, ok := stack[1].(*ast.FuncDecl); ok && len(n.Results) == 1 {
			give(f.object(function.Name), n.Results[0])
		}
	}
	return true
}

// constantsReaching returns the strings that a field can get, each with a place where it is written.
func (f *flow) constantsReaching(field types.Object) map[string]token.Position {
	found, seen := map[string]token.Position{}, map[types.Object]bool{nil: true}
	var follow func(types.Object)
	visit := func(n ast.Node) bool {
		e, _ := n.(ast.Expr)
		if value := f.Types[e].Value; value != nil && value.Kind() == constant.String && constant.StringVal(value) != "" {
			found[constant.StringVal(value)] = f.files.Position(e.Pos())
			return false
		}
		object := f.object(e)
		follow(object)
		return object == nil
	}
	follow = func(object types.Object) {
		if !seen[object] {
			seen[object] = true
			for _, origin := range f.origins[object] {
				ast.Inspect(origin, visit)
			}
		}
	}
	follow(field)
	return found
}
