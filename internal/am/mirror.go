package am

import (
	"fmt"
	"strconv"
	"strings"

	"github.com/osa-am/parlay/internal/store"
)

// observer is the service as a [store.Observer]. It shows the catalog each row that changes.
type observer struct{ *Service }

func (o observer) Posted(id store.MailboxID, through uint64) { o.posted(id, through) }

func (o observer) Mirror(id store.RowID, value []byte) error {
	switch c := &o.catalog; id.Table {
	case string(agreementTable):
		return mirror(agreementTable, id.Key, value, c.setAgreement)
	case string(provisionTable):
		return mirror(provisionTable, id.Key, value, c.setProvision)
	case string(notificationTable):
		return mirror(notificationTable, id.Key, value, func(key string, row *notificationRow) {
			manager, assignment, _ := strings.Cut(key, "/")
			m := c.manager(store.MailboxID(number(manager)))
			c.setNotification(m, int32(number(assignment)), row)
			o.post.changed(m)
		})
	case string(managerTable):
		return mirror(managerTable, id.Key, value, func(key string, row *managerRow) {
			m := c.manager(store.MailboxID(number(key)))
			c.setManager(m, row)
			o.post.changed(m)
		})
	}
	return fmt.Errorf("the catalog has an unknown table, %s", id.Table)
}

func mirror[T any](table store.Table[T], key string, value []byte, set func(key string, row *T)) error {
	row, err := table.Decode(key, value)
	if err == nil {
		set(key, row)
	}
	return err
}

// number reads a part of a key, and gives 0 for anything else.
func number(text string) uint64 {
	n, _ := strconv.ParseUint(text, 10, 63)
	return n
}
