package admin

import "github.com/osa-am/parlay/internal/am/staff"

// roles returns the least role that each route needs. A route that is not here is for admins.
func roles() map[string]staff.Role {
	return map[string]staff.Role{
		"GET /policy":             staff.Viewer,
		"GET /accounts":           staff.Viewer,
		"GET /accounts/{address}": staff.Viewer,
		"GET /vouchers":           staff.Viewer,
		"GET /vouchers/{serial}":  staff.Viewer,
		"POST /vouchers/find":     staff.Viewer,
		"GET /report":             staff.Viewer,
		"GET /report/expiring":    staff.Viewer,
		"GET /transactions":       staff.Viewer,

		"POST /accounts":                    staff.Agent,
		"PATCH /accounts/{address}":         staff.Agent,
		"POST /accounts/{address}/close":    staff.Agent,
		"POST /accounts/{address}/renumber": staff.Agent,
		"POST /vouchers/redeem":             staff.Agent,
		"POST /vouchers/{serial}/redeem":    staff.Agent,
		"POST /vouchers/block":              staff.Agent,
	}
}
