package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"regexp"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/internal/dev/repo"
)

func recordOf(source string) string {
	files := token.NewFileSet()
	file := mctest.Must(parser.ParseFile(files, "p.go", source, 0))
	api := record{}
	api.addPackage(mctest.Must(new(types.Config).Check(repo.Module+"/p", files, []*ast.File{file}, nil)))
	_, text, _ := strings.Cut(api.String(), "-- p --\n")
	return text
}

func TestRecordHoldsWhatUsersSeeAndNothingElse(t *testing.T) {
	const want = `package p

const Half = 1.0 / 2
type Key struct {
	_ struct{}
}
func New[T ~int](x T) map[Key]*shown
type Open struct {
	Promoted int
	_ [0]func()
}
func (*Open) Reset()
func (Open) isSealed()
type Sealed interface {
	isSealed()
}
const Two shown = 2
type shown int
func (shown) String() string
`
	got := recordOf(`package p
		const Half, Two, three = 0.5, shown(2), 3
		type shown int
		func (shown) String() string { return "" }
		type unseen struct{ X int }
		type base struct{ Promoted int; scratch []unseen }
		func (*base) Reset() {}
		func (base) seal(unseen) {}
		type Open struct{ base }
		type Key struct{ id unseen }
		type Sealed interface{ seal(unseen) }
		func New[T ~int](x T) map[Key]*shown { return nil }`)
	if got != want {
		t.Fatalf("the record is\n%s\nwant\n%s", got, want)
	}
	withBodies := regexp.MustCompile(`(?m)^func .*`).ReplaceAllString(got, "$0 { panic(0) }")
	if again := recordOf(withBodies); again != want {
		t.Errorf("the record of the record is\n%s", again)
	}
}
