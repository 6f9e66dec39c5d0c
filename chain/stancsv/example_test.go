package stancsv_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"reflect"
	"strings"

	"github.com/ergodic-go/ergodic/chain"
	"github.com/ergodic-go/ergodic/chain/stancsv"
	"github.com/ergodic-go/ergodic/hmc"
	"github.com/ergodic-go/ergodic/target/zoo"
)

func Example() {
	dir, err := os.MkdirTemp("", "draws")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()
	res, err := chain.Run(context.Background(), zoo.StdNormal(2), hmc.NUTS{}, chain.Config{Seed: 1})
	if err != nil {
		log.Fatal(err)
	}

	paths, err := stancsv.WriteFiles(dir, res) // chain-0.csv to chain-3.csv
	if err != nil {
		log.Fatal(err)
	}
	table, err := stancsv.ReadFiles(paths...)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(table.Names, reflect.DeepEqual(table.Params, res.Draws().Params))
	// Output: [x[1] x[2]] true
}

func ExampleRead() {
	const saved = "Trial 7\n\nchain;mu;b[1,2]\n1;0,5;1,25\n1;0,75;inf\n2;0,25;1,5\n2;1;2\n2;0,"
	table, err := stancsv.Read(strings.NewReader(saved))
	if err != nil {
		log.Fatal(err)
	}
	for i, name := range table.Names {
		fmt.Println(name, table.Params[i])
	}
	fmt.Println(table.Warnings)
	// Output:
	// mu [[0.5 0.75] [0.25 1]]
	// b[1,2] [[1.25 +Inf] [1.5 2]]
	// [input: line 8: dropped the last line, which is cut off]
}

func ExampleWriter() {
	w, err := stancsv.NewWriter(os.Stdout, stancsv.Header{Names: []string{"mu", "sigma"}})
	if err != nil {
		log.Fatal(err)
	}
	// Without WriteHeader, this adds to a file that has one.
	if err := w.WriteRow([]float64{1.0 / 3, 2}, &chain.Stats{LogProb: -7.5, Accept: 1, StepSize: 0.5}); err != nil {
		log.Fatal(err)
	}
	if err := w.Flush(); err != nil {
		log.Fatal(err)
	}
	// Output: -7.5,1,0.5,0,0,0,0,0,0.3333333333333333,2
}
