package study

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"slices"
)

// A Context sums up the code that follows some values.
type Context struct {
	Values        []int   `json:"-"`
	Count         uint64  `json:"count"`
	Symbols       int     `json:"symbols"`
	Entropy       float64 `json:"entropy"`
	AverageLength float64 `json:"average_length"`
	LongestCode   int     `json:"longest_code"`

	table int
}

// contexts has one entry for each table, in increasing order of values.
func (c *Code) contexts() []Context {
	contexts := make([]Context, c.tables)
	for i := range contexts {
		t := c.table(i)
		contexts[i] = Context{t.Context, t.Total(), len(t.Counts), t.Entropy(), t.AverageLength(), max(slices.Max(t.Lengths), len(t.Escape)), i}
	}
	slices.SortFunc(contexts, func(a, b Context) int { return slices.Compare(a.Values, b.Values) })
	return contexts
}

// CommonestFirst returns a sorted copy of the contexts.
func CommonestFirst(contexts []Context) []Context {
	return slices.SortedStableFunc(slices.Values(contexts), func(a, b Context) int { return cmp.Compare(b.Count, a.Count) })
}

func commonest(contexts []Context) Context {
	return slices.MaxFunc(contexts, func(a, b Context) int { return cmp.Compare(a.Count, b.Count) })
}

// Select narrows the tables that are shown to the one used after the given values.
func (a *Analysis) Select(values []int) error {
	if a.Binned != nil {
		return errors.New("floats and integers of over 16 bits have no code tables, so there is no context to show")
	}
	i := slices.IndexFunc(a.Contexts, func(c Context) bool { return slices.Equal(c.Values, values) })
	if i >= 0 {
		a.Selected = &a.Contexts[i]
		return nil
	}
	problem := fmt.Sprintf("no pixel comes after %s %s, so that context has no table", a.Quantity, Spell(values))
	if len(a.Contexts) > 0 {
		problem += "; the commonest context is " + Spell(commonest(a.Contexts).Values)
	}
	return errors.New(problem)
}

// Tables yields the selected table or, if there is none, all of them.
func (a *Analysis) Tables() iter.Seq[*Table] {
	return func(yield func(*Table) bool) {
		if a.Selected != nil {
			yield(a.Code.table(a.Selected.table))
			return
		}
		for _, context := range a.Contexts {
			if !yield(a.Code.table(context.table)) {
				return
			}
		}
	}
}

// MainTable returns the selected table or else the one that is used most. It
// returns nil for a picture that is too small to fill one context or block.
func (a *Analysis) MainTable() *Table {
	switch {
	case a.Selected != nil:
		return a.Code.table(a.Selected.table)
	case len(a.Contexts) > 0:
		return a.Code.table(commonest(a.Contexts).table)
	}
	return nil
}
