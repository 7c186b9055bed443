package fw

import (
	"context"
	"regexp"
	"slices"

	"github.com/osa-am/parlay/internal/am/agreement"
	"github.com/osa-am/parlay/types"
)

const (
	serviceType = "P_ACCOUNT_MANAGEMENT"
	serviceID   = "parlay-account-management"
)

var serviceTypeSyntax = regexp.MustCompile(`^[A-Za-z][\w.:/-]*$`)

// discovery implements IpServiceDiscovery. There is one service to find.
type discovery struct{ *accessSession }

func (discovery) ListServiceTypes(context.Context) ([]string, error) {
	return []string{serviceType}, nil
}

func errNoService(id string) error {
	return exception(types.P_INVALID_SERVICE_ID, "%.64q is not a service; discovery gives %s", id, serviceID)
}

func checkServiceType(name string) error {
	switch {
	case name == serviceType:
		return nil
	case serviceTypeSyntax.MatchString(name):
		return exception(types.P_UNKNOWN_SERVICE_TYPE, "%.64q is not served; %s is", name, serviceType)
	}
	return exception(types.P_ILLEGAL_SERVICE_TYPE, "%.64q is not a name such as %s", name, serviceType)
}

func (d discovery) DescribeServiceType(_ context.Context, name string) (TpServiceTypeDescription, error) {
	description := TpServiceTypeDescription{AvailableOrUnavailable: true}
	for _, p := range d.properties(&d.app.Agreement) {
		description.ServiceTypePropertyList = append(description.ServiceTypePropertyList, TpServiceTypeProperty{
			ServicePropertyName: p.ServicePropertyName, ServiceTypePropertyMode: MANDATORY_READONLY,
			ServicePropertyTypeName: propertyType(p.ServicePropertyName),
		})
	}
	return description, checkServiceType(name)
}

// DiscoverService ignores unknown properties, because
// applications ask for those of the vendor that they were written for.
func (d discovery) DiscoverService(ctx context.Context, name string, desired []types.TpServiceProperty, _ int32) ([]TpService, error) {
	if err := checkServiceType(name); err != nil {
		return nil, err
	}
	wanted, err := d.parseProperties(slices.DeleteFunc(desired, func(p types.TpServiceProperty) bool { return propertyType(p.ServicePropertyName) == "" }))
	if err != nil || !agreement.Satisfies(d.capabilities(&d.app.Agreement), wanted) {
		return nil, err
	}
	return d.ListSubscribedServices(ctx)
}

func (d discovery) ListSubscribedServices(context.Context) ([]TpService, error) {
	description := TpServiceDescription{ServiceTypeName: serviceType, ServicePropertyList: d.properties(&d.app.Agreement)}
	return []TpService{{ServiceID: serviceID, ServiceDescription: description}}, nil
}
