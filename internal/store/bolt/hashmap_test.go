package bolt

import (
	"bytes"
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestAHashMapAgreesWithAGoMap(t *testing.T) {
	var m hashMap
	model, random := map[string][]byte{}, rand.New(rand.NewPCG(1, 1))
	key := func() string {
		return fmt.Sprint([]string{"", "sip:a-long-start-that-all-share-"}[random.IntN(2)], random.IntN(3000))
	}
	for i := range 30_000 {
		size := 1 + random.IntN(200)
		if i%5000 == 17 {
			size += chunkSize
		}
		k, value := key(), bytes.Repeat([]byte{byte(i)}, size)
		m.put(k, value)
		model[k], k = value, key()
		if !bytes.Equal(m.get(k), model[k]) {
			t.Fatalf("after %d puts %s is wrong", i, k)
		}
	}
	var keys []string
	for k, value := range m.sorted {
		keys = append(keys, k)
		if !bytes.Equal(value, model[k]) {
			t.Fatalf("%s is yielded wrong", k)
		}
	}
	if !slices.Equal(keys, slices.Sorted(maps.Keys(model))) || m.count != len(model) {
		t.Errorf("it counts %d and yields %d of %d keys, or not in order", m.count, len(keys), len(model))
	}
}
