package model

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Label names the elements of a parameter or a derived value, so that the draws,
// and all that is made from them, say alpha[Hennepin] in place of alpha[26]. A
// vector takes one list. A matrix takes one for its rows and one for its columns;
// where a list is nil or left out, the numbers stay.
//
// Labels are any text, even "007", but must not be blank or repeat within a list.
func (m *Model) Label(name string, labels ...[]string) {
	var err error
	param := slices.IndexFunc(m.params, func(p *parameter) bool { return p.name == name })
	derived := slices.IndexFunc(m.derived, func(v variable) bool { return v.name == name })
	switch {
	case param >= 0:
		p := *m.params[param] // targets that are already built keep the old one
		err, m.params[param] = p.setLabels(labels), &p
	case derived >= 0:
		err = m.derived[derived].setLabels(labels)
	case !slices.Contains(m.empty, name):
		err = errors.New("no parameter or derived value has that name; declare it first")
	}
	if err != nil {
		m.fail(name, fmt.Errorf("Label: %w", err))
	}
}

func (v *variable) setLabels(lists [][]string) error {
	if len(lists) == 0 || len(lists) > v.shape.rank {
		return fmt.Errorf("%v cannot take %d lists of labels; a vector takes one, and a matrix one or two", v.shape, len(lists))
	}
	for axis, labels := range lists {
		n, parts := v.shape.cols, "elements"
		if v.shape.rank == 2 {
			n, parts = [...]int{v.shape.rows, v.shape.cols}[axis], [...]string{"rows", "columns"}[axis]
		}
		if labels == nil && v.shape.rank == 2 {
			continue
		}
		if len(labels) != n {
			return fmt.Errorf("there are %d labels for %d %s; give each group's label once, not that of each row of the data", len(labels), n, parts)
		}
		if err := checkLabels(labels); err != nil {
			return err
		}
		v.labels[axis] = slices.Clone(labels)
	}
	return nil
}

func checkLabels(labels []string) error {
	first := make(map[string]int, len(labels))
	for i, label := range labels {
		earlier, repeated := first[label]
		switch {
		case strings.TrimSpace(label) == "":
			return fmt.Errorf("the label at index %d is empty", i)
		case !utf8.ValidString(label): // JSON could not hold it
			return fmt.Errorf("the label %q at index %d is not UTF-8", label, i)
		case repeated:
			return fmt.Errorf("the label %q is at both index %d and index %d", label, earlier, i)
		}
		first[label] = i
	}
	return nil
}

// element names element i in the draws, by its labels or else by numbers from 1.
func (v variable) element(i int) string {
	along := func(axis, i int) string {
		if v.labels[axis] == nil {
			return strconv.Itoa(i + 1)
		}
		return v.labels[axis][i]
	}
	switch v.shape.rank {
	case 0:
		return v.name
	case 1:
		return v.name + "[" + along(0, i) + "]"
	}
	return v.name + "[" + along(0, i/v.shape.cols) + "," + along(1, i%v.shape.cols) + "]"
}
