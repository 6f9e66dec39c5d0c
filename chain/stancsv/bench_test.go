package stancsv_test

import (
	"encoding/csv"
	"io"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/ergodic-go/ergodic/chain/stancsv"
	"github.com/ergodic-go/ergodic/internal/dev/mctest"
)

func BenchmarkWriteRow(b *testing.B) {
	h, row := wideRow()
	b.Run("stancsv", func(b *testing.B) {
		w := mctest.Must(stancsv.NewWriter(io.Discard, h))
		for b.Loop() {
			_ = w.WriteRow(row, nil)
		}
	})
	b.Run("encoding-csv", func(b *testing.B) {
		w, cells := csv.NewWriter(io.Discard), make([]string, len(row))
		for b.Loop() {
			for i, v := range row {
				cells[i] = strconv.FormatFloat(v, 'g', -1, 64)
			}
			_ = w.Write(cells)
		}
	})
}

func BenchmarkRead(b *testing.B) {
	h, row := wideRow()
	text := written(h, slices.Repeat([][]float64{row}, 10000)...)
	b.Run("stancsv", func(b *testing.B) {
		b.SetBytes(int64(len(text)))
		for b.Loop() {
			mctest.Must(read(text))
		}
	})
	b.Run("encoding-csv", func(b *testing.B) {
		b.SetBytes(int64(len(text)))
		for b.Loop() {
			r := csv.NewReader(strings.NewReader(text))
			r.Comment, r.ReuseRecord = '#', true
			columns := make([][]float64, len(mctest.Must(r.Read())))
			for cells, err := r.Read(); err == nil; cells, err = r.Read() {
				for i, cell := range cells {
					columns[i] = append(columns[i], mctest.Must(strconv.ParseFloat(cell, 64)))
				}
			}
		}
	})
}
