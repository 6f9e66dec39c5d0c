package repo_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

// hiddenChanges returns the place of each first statement of an if or a switch that changes state.
func hiddenChanges(name, text string) (places []token.Position) {
	files := token.NewFileSet()
	ast.Inspect(mctest.Must(parser.ParseFile(files, name, text, parser.SkipObjectResolution)), func(n ast.Node) bool {
		var first ast.Stmt
		var tests []ast.Node
		switch n := n.(type) {
		case *ast.IfStmt:
			first, tests = n.Init, []ast.Node{n.Cond}
		case *ast.TypeSwitchStmt:
			first, tests = n.Init, []ast.Node{n.Assign}
		case *ast.SwitchStmt:
			first, tests = n.Init, conditions(n)
		}
		if first != nil && !getsValueToTest(first, tests) {
			places = append(places, files.Position(first.Pos()))
		}
		return true
	})
	return places
}

func conditions(s *ast.SwitchStmt) (tests []ast.Node) {
	if s.Tag != nil {
		return []ast.Node{s.Tag}
	}
	for _, clause := range s.Body.List {
		for _, test := range clause.(*ast.CaseClause).List {
			tests = append(tests, test)
		}
	}
	return tests
}

// getsValueToTest reports whether s declares variables, or else ends by assigning
// an error, an ok or a type assertion's result that one of the tests reads.
func getsValueToTest(s ast.Stmt, tests []ast.Node) bool {
	assignment, ok := s.(*ast.AssignStmt)
	if !ok || assignment.Tok != token.ASSIGN {
		return ok && assignment.Tok == token.DEFINE
	}
	last := lastName(assignment.Lhs[len(assignment.Lhs)-1])
	_, asserts := assignment.Rhs[len(assignment.Rhs)-1].(*ast.TypeAssertExpr)
	if !asserts && last != "ok" && last != "err" && !strings.HasSuffix(last, "Err") {
		return false
	}
	for _, test := range tests {
		for n := range ast.Preorder(test) {
			if id, ok := n.(*ast.Ident); ok && id.Name == last {
				return true
			}
		}
	}
	return false
}

// lastName returns the name of a variable or a field, and "" for anything else.
func lastName(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.Ident:
		return e.Name
	case *ast.SelectorExpr:
		return e.Sel.Name
	}
	return ""
}

func TestNoConditionHidesAChangeOfState(t *testing.T) {
	for name, text := range sources() {
		if strings.HasSuffix(name, ".go") {
			for _, place := range hiddenChanges(name, text) {
				t.Errorf("%v: this changes state; give it a line of its own", place)
			}
		}
	}
}

func TestHiddenChanges(t *testing.T) {
	for statement, want := range map[string]int{
		"if x := f(); x > 0 {}":                   0,
		"if x, err = f(); err != nil {}":          0,
		"if w.err = f(); w.err != nil {}":         0,
		"if x, ok = m[k]; !ok {}":                 0,
		"if x, is = y.(T); is {}":                 0,
		"switch x, err = f(); {case err != nil:}": 0,
		"if n++; n > 3 {}":                        1,
		"if n += 2; n > 3 {}":                     1,
		"if x = f(); x > 0 {}":                    1,
		"if x, err = f(); x > 0 {}":               1,
		"if f(); done {}":                         1,
		"if c <- 1; done {}":                      1,
		"if a {} else if n--; b {}":               1,
		"switch n++; n {}":                        1,
		"switch x = f(); x.(type) {}":             1,
	} {
		if got := len(hiddenChanges("", "package p; func _() { "+statement+" }")); got != want {
			t.Errorf("found %d in %q, want %d", got, statement, want)
		}
	}
}
