package formats_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/imghuff/imghuff/imagecodec/imagefile"
	"github.com/imghuff/imghuff/internal/formats"
)

func TestTheListsFollowTheTable(t *testing.T) {
	if names := formats.Writable()[:4].String(); names != "PNG, BMP, TIFF or PNM" {
		t.Errorf("writable formats: %s", names)
	}
	for _, extension := range formats.Readable().Extensions() {
		_, writable := imagefile.FormatOf(extension)
		if writable != slices.Contains(formats.Writable().Extensions(), extension) {
			t.Errorf("%s: FormatOf and the list of writable formats disagree", extension)
		}
		spelled := strings.ToUpper(extension)
		if got := formats.Readable().ExtensionOf("a.b" + spelled); got != spelled {
			t.Errorf("the extension of a.b%s is %q", spelled, got)
		}
	}
	if got := formats.Readable().ExtensionOf("png"); got != "" {
		t.Errorf("a name without an extension has %q", got)
	}
}
