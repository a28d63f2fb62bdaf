package drawing

import (
	"strings"
	"testing"

	"github.com/imghuff/imghuff/internal/bars"
)

func TestOutliersAreLeftOffTheAxisAndNamed(t *testing.T) {
	var bins []bars.Bin
	for value := range 100 {
		bins = append(bins, bars.Bin{Value: value, Count: 10})
	}
	if axis := newValueAxis(&bars.Plot{Bins: bins}); len(axis.bins) != 100 || axis.remark != "" {
		t.Errorf("without outliers: %+v", axis)
	}
	axis := newValueAxis(&bars.Plot{Bins: append(bins, bars.Bin{Value: 60000, Count: 2})})
	if len(axis.bins) != 100 || !strings.Contains(axis.remark, "0.2% lie off the axis; all range from 0 to 60000") {
		t.Errorf("with outliers: %+v", axis)
	}
}

func TestTwoLevelsStandSideBySide(t *testing.T) {
	axis := newValueAxis(&bars.Plot{Bins: []bars.Bin{{Value: 0, Count: 1}, {Value: 255, Count: 9999}}})
	if ticks := axis.ticks.Ticks(0, 1); len(axis.bins) != 2 || axis.bins[1].Value != 1 || ticks[1].Value != 1 || ticks[1].Label != "255" {
		t.Errorf("got %+v", axis)
	}
}
