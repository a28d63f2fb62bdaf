package container

import (
	"errors"
	"fmt"
	"slices"

	"github.com/imghuff/imghuff/imagecodec/raster"
)

const (
	// maxEntries bounds the memory of entries that take two bytes each in the file.
	maxEntries = 1 << 20
	// Packed metadata of up to maxInlineBytes ends the page record. More has a
	// record of its own, so that damage to it does not cost the page.
	maxInlineBytes = 64

	errMalformedMetadata = raster.FormatError("malformed metadata")
)

var errMetadataLimit = raster.LimitError(fmt.Sprintf(
	"metadata is over the limit of %d bytes or %d entries a page", raster.MaxMetadataBytes, maxEntries))

// Attached is the metadata of a page that has no bounded size.
type Attached struct {
	ICCProfile []byte
	Entries    []raster.Entry
}

// AttachedTo returns that metadata of a page, sharing its memory.
func AttachedTo(p *raster.Page) Attached { return Attached{p.Metadata.ICCProfile, p.Metadata.Entries} }

// Clone returns a copy that shares no memory.
func (a Attached) Clone() Attached {
	clone := Attached{slices.Clone(a.ICCProfile), slices.Clone(a.Entries)}
	for i, entry := range a.Entries {
		clone.Entries[i].Data = slices.Clone(entry.Data)
	}
	return clone
}

// Size returns a lower bound on its stored size, which is zero only if there is nothing to store.
func (a Attached) Size() int64 {
	size := int64(len(a.ICCProfile))
	for _, entry := range a.Entries {
		size += int64(len(entry.Name)) + int64(len(entry.Data)) + 2
	}
	return size
}

func (a Attached) append(dst []byte) []byte {
	dst = appendCounted(dst, a.ICCProfile)
	for _, entry := range a.Entries {
		dst = appendCounted(appendCounted(dst, entry.Name), entry.Data)
	}
	return dst
}

// readAttached keeps parts of content. It takes its entries from an allowance.
func readAttached(content []byte, allowance *int) (a Attached, err error) {
	f := &fields{data: content}
	if profile := f.counted(); len(profile) > 0 {
		a.ICCProfile = profile
	}
	for len(f.data) > 0 {
		*allowance--
		if *allowance < 0 {
			return a, errMetadataLimit
		}
		a.Entries = append(a.Entries, raster.Entry{Name: string(f.counted()), Data: f.counted()})
	}
	if f.bad {
		return a, errMalformedMetadata
	}
	return a, nil
}

// metadataContent returns the metadata of the header's pages before it is packed, or nil if they have none.
func (h *Header) metadataContent() (content []byte, err error) {
	pages := []Attached{AttachedTo(&h.Page)}
	if h.Run != nil {
		pages = h.Run.Metadata
	}
	size, entries := int64(0), 0
	for _, a := range pages {
		size, entries = size+a.Size(), entries+len(a.Entries)
	}
	switch {
	case size == 0:
		return nil, nil
	case size > raster.MaxMetadataBytes || entries > maxEntries:
		return nil, errMetadataLimit
	case h.Run == nil:
		content = pages[0].append(make([]byte, 0, size+16))
	default:
		var one []byte
		for _, a := range pages {
			one = a.append(one[:0])
			content = appendCounted(content, one)
		}
	}
	if len(content) > raster.MaxMetadataBytes {
		return nil, errMetadataLimit
	}
	return content, nil
}

// unmarshalMetadata fills in the metadata of the header's pages, which may keep
// parts of packed. After an error it has changed nothing.
func (h *Header) unmarshalMetadata(packed []byte, version byte) error {
	if version == 1 && len(packed) > 0 && packed[0] > methodDeflate {
		return errMalformedMetadata
	}
	content, err := unpack(nil, packed, raster.MaxMetadataBytes)
	switch {
	case errors.Is(err, errUnpackLimit):
		return errMetadataLimit
	case errors.Is(err, errMalformedPacking):
		return errMalformedMetadata
	case err != nil:
		return err
	}
	allowance := maxEntries
	if h.Run == nil {
		a, err := readAttached(content, &allowance)
		if err == nil {
			h.Page.Metadata.ICCProfile, h.Page.Metadata.Entries = a.ICCProfile, a.Entries
		}
		return err
	}
	f, pages := &fields{data: content}, make([]Attached, h.Count())
	for i := range pages {
		if pages[i], err = readAttached(f.counted(), &allowance); err != nil {
			return err
		}
	}
	if !f.complete() {
		return errMalformedMetadata
	}
	h.Run.Metadata = pages
	return nil
}
