package stancsv_test

import (
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/stancsv"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

func TestOtherSamplersColumns(t *testing.T) {
	// The program, the parameters, the divergences, the saturations, the log density and the energy.
	for text, want := range map[string]string{
		"a,diverging\n1,False\n2,True\n": "another program [a] [[false true]] [] [] []",
		"a,diverging,lp,energy,tree_depth,reached_max_treedepth\n1,True,-1,3,10,False\n2,False,-2,4,5,True\n": "PyMC [a] [[true false]] [[false true]] [[-1 -2]] [[3 4]]",
		"a,diverging,potential_energy,num_steps\n1,0,5,7\n2,1,6,3\n":                                          "NumPyro [a] [[false true]] [] [[-5 -6]] []",
		"a,lp,log_density,hamiltonian_energy,tree_depth,numerical_error\n1,-1,-1,3,,\n2,-2,-2,4,10.0,1.0\n":   "Turing [a] [[false true]] [[false true]] [[-1 -2]] [[3 4]]",
		"a,\"('sample_stats', 'diverging')\",sample_stats.tree_depth\n1,True,10\n2,False,12\n":                "another program [a] [[true false]] [[false true]] [] []",
		"a,Numerical Error\n1,1\n":                                "Turing [a] [[true]] [] [] []",
		"a,accept,accepted,scaling\n1,0.5,True,1\n2,3.5,True,1\n": "PyMC [a] [] [] [] []",
		"energy,step_size,numerical_error\n1,2,0.5\n":             "another program [energy step_size numerical_error] [] [] [] []",
		"a,lp__,energy,diverging\n1,-1,2,0\n":                     "Stan [a energy diverging] [] [] [[-1]] []",
		"a,divergent__\n1,1\n|a\n2\n":                             "another program [a] [[true] [false]] [] [] []",
	} {
		got := mctest.Must(files(t, strings.Split(text, "|")...))
		if have := fmt.Sprintln(got.Source.Program, got.Names, got.Divergent, got.Saturated, got.LogProb, got.Energy); have != want+"\n" {
			t.Errorf("%q\n got %swant %s", text, have, want)
		}
	}
}

func TestShapesOfTable(t *testing.T) {
	for text, want := range map[string]string{
		",a\n\"(0, 0)\",1\n\"(0, 1)\",2\n\"(1, 0)\",3\n\"(1, 1)\",4\n":                       "[0 1] [a] [[[1 2] [3 4]]]",
		"a\tsample\n1\t(np.int64(5), np.int64(0))\n2\t(np.int64(7), np.int64(0))\n":          "[5 7] [a] [[[1] [2]]]",
		"\"(draw, chain)\",a\n\"(0, 1)\",1\n\"(0, 2)\",2\n\"(1, 1)\",3\n\"(1, 2)\",4\n":      "[1 2] [a] [[[1 3] [2 4]]]",
		";a\n('hot', 0);1\n('cold', 0);2\n":                                                  "[hot cold] [a] [[[1] [2]]]",
		",a\n\"(0, 0)\",NA\n\"(0, 1)\",2\n\"(0, 2)\",3\n":                                    "[0] [a] [[[NaN 2 3]]]",
		"walker,a\n0,1\n1,2\n0,3\n1,4\n":                                                     "[0 1] [a] [[[1 3] [2 4]]]",
		"chain,a\n1,1\n2,2\n|chain,a\n1,3\n":                                                 "[chain 1 of 0.csv chain 2 of 0.csv chain 1 of 1.csv] [a] [[[1] [2] [3]]]",
		"chain,draw,b_dim_0,b,s\n0,0,0,1,9\n0,0,1,2,9\n0,1,0,3,8\n0,1,1,4,8\n":               "[0] [b[1] b[2] s] [[[1 3]] [[2 4]] [[9 8]]]",
		",b_dim_0,draw,b\n0,0,0,1\n1,0,1,3\n2,1,0,2\n3,1,1,4\n":                              "[0.csv] [b[1] b[2]] [[[1 3]] [[2 4]]]",
		"chain,draw,school,b\n0,0,Hill,1\n0,0,Dale,2\n1,0,Hill,3\n1,0,Dale,4\n":              "[0 1] [b[Hill] b[Dale]] [[[1] [3]] [[2] [4]]]",
		"year,b,.chain,.iteration,.draw\n2001,1,1,1,1\n2001,3,1,2,2\n7,2,1,1,1\n7,4,1,2,2\n": "[1] [b[2001] b[7]] [[[1 3]] [[2 4]]]",
		tableOf("chain,draw,i,j,row,column,m", 8, func(n int) string {
			draw, i, j := n/4, n/2%2, n%2
			return fmt.Sprintf("0,%d,%d,%d,%d,%d,%d", draw, i, j, 10*draw+i, 10*draw+j, n)
		}): "[0] [row[1] row[2] column[1] column[2] m[1,1] m[1,2] m[2,1] m[2,2]] [[[0 10]] [[1 11]] [[0 10]] [[1 11]] [[0 4]] [[1 5]] [[2 6]] [[3 7]]]",
	} {
		got := mctest.Must(files(t, strings.Split(text, "|")...))
		if have := fmt.Sprint(got.ChainNames, got.Names, got.Params); have != want || got.Findings != nil {
			t.Errorf("%q\n got %s %v\nwant %s", text, have, got.Findings, want)
		}
	}
	for _, text := range []string{"b_dim_0,b\n0,1\n1,2\n0,3\n1,4\n", "chain,draw,b_dim_0,b\n0,0,0,1\n0,0,1,2\n0,1,0,3\n"} {
		_, err := read(text)
		mctest.Error(t, err, chain.ErrInvalid, `a row for each element along "b_dim_0"`)
	}
}

func TestCountersAreLeftOutWhateverTheirNames(t *testing.T) {
	for header, row := range map[string]func(i int) string{
		"state\ta":     func(i int) string { return fmt.Sprint(1000*i, "\t", i%3) },
		"Gen,a":        func(i int) string { return fmt.Sprint(max(1, 500*i), ",", i%3) },
		"a,tick":       func(i int) string { return fmt.Sprintf("%d,%e", i%3, float64(5000+100*i)) },
		"chain,n,a":    func(i int) string { return fmt.Sprint(i%2, ",", 501+i/2, ",", i%3) },
		"resumed,a":    func(i int) string { return fmt.Sprint(10*i+i/20*7, ",", i%3) },
		"one,a,second": func(i int) string { return fmt.Sprint(i, ",", i%3, ",", 2*i) },
	} {
		got := mctest.Must(read(tableOf(header, 40, row)))
		if fmt.Sprint(got.Names) != "[a]" || got.Findings != nil || !strings.Contains(fmt.Sprint(got.Warnings), "numbers the rows") {
			t.Errorf("%q: %v %v %q", header, got.Names, got.Findings, got.Warnings)
		}
	}
}

func TestChainsInSeveralFoldersGoByTheirPaths(t *testing.T) {
	t.Chdir(t.TempDir())
	paths := []string{filepath.Join("one", "out.csv"), filepath.Join("two", "out.csv")}
	for _, path := range paths {
		mctest.Must(0, errors.Join(os.Mkdir(filepath.Dir(path), 0o777), os.WriteFile(path, []byte("a\n1\n"), 0o666)))
	}
	if got := mctest.Must(stancsv.ReadFiles(paths...)).ChainNames; fmt.Sprint(got) != fmt.Sprint(paths) {
		t.Errorf("got %q", got)
	}
}
