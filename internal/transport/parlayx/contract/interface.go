package contract

// An Interface is a WSDL port type.
type Interface struct {
	Name       string
	Doc        string
	Operations []Operation

	folder string // its segment of a namespace
}

// An Operation is a request and its response, each a wrapper element around its parts.
type Operation struct {
	Name     string
	Doc      string
	Request  []Part
	Response []Part
}

// A Part is a child of a wrapper element.
type Part struct {
	Name     string
	Type     string // with the prefix xsd, types or common
	Optional bool
	Repeated bool
}

// Interfaces lists all three.
var Interfaces = []*Interface{Accounts, Manager, Notifications}

var (
	user        = Part{Name: "endUserIdentifier", Type: "xsd:anyURI"}
	pin         = Part{Name: "endUserPin", Type: "xsd:string", Optional: true}
	reference   = Part{Name: "referenceCode", Type: "xsd:string"}
	balanceType = Part{Name: "balanceType", Type: "xsd:string"}
	amount      = Part{Name: "amount", Type: "xsd:decimal"}
	correlator  = Part{Name: "correlator", Type: "xsd:string"}
)

// Accounts is the interface that reads and recharges accounts.
var Accounts = &Interface{
	Name: "AccountManagement",
	Doc:  "Reads and recharges prepaid accounts.",
	Operations: []Operation{{
		Name:     "getBalance",
		Doc:      "Lists the account's balances.",
		Request:  []Part{user, pin},
		Response: []Part{{Name: "result", Type: "types:Balance", Repeated: true}},
	}, {
		Name:     "getCreditExpiryDate",
		Doc:      "Tells when each balance expires. One without a date never does.",
		Request:  []Part{user, pin},
		Response: []Part{{Name: "result", Type: "types:BalanceExpireDetails", Repeated: true}},
	}, {
		Name:    "balanceUpdate",
		Doc:     "Credits a balance, valid for period days. Sent again with the same referenceCode, it credits nothing.",
		Request: []Part{user, pin, reference, balanceType, amount, {Name: "period", Type: "xsd:int", Optional: true}},
	}, {
		Name: "voucherUpdate",
		Doc:  "Spends a voucher and credits its value.",
		Request: []Part{
			user, pin, reference,
			{Name: "voucherIdentifier", Type: "xsd:string"},
			{Name: "voucherPin", Type: "xsd:string", Optional: true},
		},
	}, {
		Name: "getHistory",
		Doc:  "Lists the latest maxEntries transactions since date, oldest first.",
		Request: []Part{
			user, pin,
			{Name: "date", Type: "xsd:dateTime", Optional: true},
			{Name: "maxEntries", Type: "xsd:int", Optional: true},
		},
		Response: []Part{{Name: "result", Type: "types:DatedTransaction", Optional: true, Repeated: true}},
	}, {
		Name:     "getBalanceTypes",
		Doc:      "Lists the balance types that balanceUpdate takes for the account.",
		Request:  []Part{user, pin},
		Response: []Part{{Name: "result", Type: "xsd:string", Repeated: true}},
	}},
}

// Manager is the interface that starts and ends subscriptions.
var Manager = &Interface{
	Name:   "AccountManagementNotificationManager",
	Doc:    "Starts and ends subscriptions to the changes of an account.",
	folder: "notification_manager/",
	Operations: []Operation{{
		Name: "startNotification",
		Doc:  "Subscribes an endpoint to one account. No criteria, or no balanceTypes, means all.",
		Request: []Part{
			{Name: "reference", Type: "common:SimpleReference"},
			user,
			{Name: "criteria", Type: "types:AccountChangedEvent", Optional: true, Repeated: true},
			{Name: "balanceTypes", Type: "xsd:string", Optional: true, Repeated: true},
		},
	}, {
		Name:    "endNotification",
		Doc:     "Ends the subscription that has this correlator.",
		Request: []Part{correlator},
	}},
}

// Notifications is the interface that a subscriber implements. It declares no faults.
var Notifications = &Interface{
	Name:   "AccountManagementNotification",
	Doc:    "Implemented by the subscriber and called by the server.",
	folder: "notification/",
	Operations: []Operation{{
		Name:    "accountCharged",
		Doc:     "The amount was taken from a balance.",
		Request: []Part{correlator, amount, balanceType},
	}, {
		Name:    "accountRecharged",
		Doc:     "The amount was added to a balance.",
		Request: []Part{correlator, amount, balanceType},
	}, {
		Name:    "accountLow",
		Doc:     "A balance fell below the threshold. All of the account's balances are listed.",
		Request: []Part{correlator, {Name: "balance", Type: "types:Balance", Repeated: true}},
	}},
}
