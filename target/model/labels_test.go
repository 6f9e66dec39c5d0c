package model_test

import (
	"slices"
	"testing"

	"github.com/ergodic-go/ergodic/internal/dev/mctest"
	"github.com/ergodic-go/ergodic/target/model"
)

func TestLabels(t *testing.T) {
	m, towns := model.New(), []string{"Ely", "007"}
	m.Derive("d", model.Exp(m.Vector("a", 2, model.Normal(0, 1))))
	m.Matrix("b", 1, 2, model.Normal(0, 1))
	m.Matrix("c", 2, 1, model.Normal(0, 1))
	before := mctest.Must(m.Build())
	m.Label("a", towns)
	m.Label("d", towns)
	m.Label("b", nil, towns)
	m.Label("c", towns, []string{"slope"})
	towns[0] = "changed"
	if got, want := mctest.Must(m.Build()).Names(), []string{"a[Ely]", "a[007]", "b[1,Ely]", "b[1,007]", "c[Ely,slope]", "c[007,slope]", "d[Ely]", "d[007]"}; !slices.Equal(got, want) {
		t.Errorf("the names are %q, want %q", got, want)
	}
	if got := before.Names()[0]; got != "a[1]" {
		t.Errorf("an earlier target now has the name %s", got)
	}
}

func TestMistakesInLabels(t *testing.T) {
	for want, labels := range map[string][][]string{
		`2 labels for 3 elements`:            {{"a", "b"}},
		`0 labels for 3 elements`:            {nil},
		`cannot take 0 lists`:                {},
		`cannot take 2 lists`:                {{"a", "b", "c"}, {"d"}},
		`index 1 is empty`:                   {{"a", "", "c"}},
		`index 2 is empty`:                   {{"a", "b", " "}},
		`index 0 is not UTF-8`:               {{"\xff", "b", "c"}},
		`"a" is at both index 0 and index 2`: {{"a", "b", "a"}},
	} {
		refuses(t, `"v"|Label|`+want, func(m *model.Model, _, _ expr) { m.Label("v", labels...) })
	}
	refuses(t, `"s"|a scalar`, func(m *model.Model, _, _ expr) { m.Label("s", []string{"a"}) })
	refuses(t, `"w"|declare it first`, func(m *model.Model, _, _ expr) { m.Label("w", []string{"a"}) })
	refuses(t, `"d[a,b,c]"|commas`, func(m *model.Model, _, _ expr) {
		m.Derive("d", model.Identity(2))
		m.Label("d", []string{"a", "a,b"}, []string{"c", "b,c"})
	})
}
