package fingerprint

import (
	"reflect"
	"slices"
	"strings"

	"github.com/ergodic-go/ergodic/internal/errs"
	"github.com/ergodic-go/ergodic/rng"
	"github.com/ergodic-go/ergodic/target"
)

// maxDepth is beyond any composition, and ends the walk through one that holds itself.
const maxDepth = 32

var module = strings.TrimSuffix(reflect.TypeFor[rng.Rand]().PkgPath(), "rng")

// addMethods measures the functions, distributions and switches among the options of the
// library's methods within v. Numbers are left to each kernel's saved state, which knows
// their defaults. A user's own type is only searched for such methods: its fields may be
// no options at all, and its kernel can save those that are.
func (all *probes) addMethods(v reflect.Value, x []float64, depth int) {
	if depth > maxDepth {
		return
	}
	switch v.Kind() {
	case reflect.Interface, reflect.Pointer:
		if _, isMethod := v.Type().MethodByName("NewKernel"); isMethod {
			all.addMethods(v.Elem(), x, depth+1)
		}
	case reflect.Slice:
		if kind := v.Type().Elem().Kind(); kind == reflect.Interface || kind == reflect.Struct {
			for i := range v.Len() {
				all.addMethods(v.Index(i), x, depth+1)
			}
		}
	case reflect.Struct:
		all.addFields(v, x, depth)
	default:
	}
}

func (all *probes) addFields(v reflect.Value, x []float64, depth int) {
	path := v.Type().PkgPath()
	isOurs := strings.HasPrefix(path, module) && !strings.HasSuffix(path, "_test")
	block := x // the coordinates that the methods within it move
	if field, found := v.Type().FieldByName("Coords"); isOurs && found {
		coords, _ := reflect.TypeAssert[[]int](v.FieldByIndex(field.Index))
		block = nil
		for _, i := range coords {
			if i >= 0 && i < len(x) {
				block = append(block, x[i])
			}
		}
	}
	for field, value := range v.Fields() {
		if !field.IsExported() {
			continue
		}
		if isOurs {
			all.addOption("the method's "+v.Type().Name()+"."+field.Name, value, x, len(block))
		}
		all.addMethods(value, block, depth+1)
	}
}

// proposer is proposal.Proposal, whose package is above this one.
type proposer interface {
	Propose(dst, x []float64, r *rng.Rand) float64
}

func (all *probes) addOption(name string, v reflect.Value, x []float64, blockSize int) {
	if v.Type() == reflect.TypeFor[target.Distribution]() {
		all.addReference(name, v, x)
		return
	}
	if errs.IsNil(v.Interface()) {
		if v.Kind() == reflect.Func { // any other has a default, which may be spelt out
			all.addNumbers(name, nil)
		}
		return
	}
	switch option := v.Interface().(type) {
	case bool:
		flag := []float64{0}
		if option {
			flag[0] = 1
		}
		all.addNumbers(name, flag)
	case proposer:
		all.addProposal(name, option, x)
	case func(x []float64) float64:
		all.addDensity(name, option, x)
	case func(dst, x []float64, r *rng.Rand):
		all.addVector(name, blockSize, func(dst []float64, r *rng.Rand) { option(dst, slices.Clone(x), r) })
	default:
		if v.Kind() == reflect.Slice && v.Type().Elem().Kind() == reflect.Interface {
			for i := range v.Len() {
				all.addOption(name, v.Index(i), x, blockSize)
			}
		}
	}
}

// addReference measures an option that is a distribution, and by default the prior. Its
// draws show a change, such as in a distant bound, that no density near x does.
func (all *probes) addReference(name string, v reflect.Value, x []float64) {
	reference := all.prior
	if !errs.IsNil(v.Interface()) {
		reference = target.Clone(v.Interface().(target.Distribution))
	}
	d, ok := reference.(target.Distribution)
	if !ok {
		all.addNumbers(name, nil)
		return
	}
	all.addDistribution(name, d, x)
	all.addVector("a draw of "+name, d.Dim(), d.Draw)
}

func (all *probes) addNumbers(name string, numbers []float64) {
	all.add(name, tolerance{}, func() []float64 { return numbers })
}

// addProposal measures the candidates and the log ratios of a clone of p.
func (all *probes) addProposal(name string, p proposer, x []float64) {
	if clone := reflect.ValueOf(p).MethodByName("Clone"); clone.IsValid() {
		safely(0, func([]float64) { p = clone.Call([]reflect.Value{reflect.ValueOf(len(x))})[0].Interface().(proposer) })
	}
	all.addVector(name, len(x)+1, func(dst []float64, r *rng.Rand) {
		dst[len(x)] = p.Propose(dst[:len(x):len(x)], slices.Clone(x), r)
	})
}
