package contract

import "testing"

const stem = "http://www.csapi.org/schema/parlayx/account_management/"

func TestVersionOf(t *testing.T) {
	for namespace, want := range map[string]string{
		stem + "v2_2/local":                      "2.2",
		stem + "v2_1/local":                      "2.2",
		stem + "v3_0/local":                      "3",
		stem + "notification_manager/v3_2/local": "3",
		stem + "v4_1":                            "4.0",
		"http://www.csapi.org/wsdl/parlayx/account_management/v4_0/interface": "4.0",
		stem + "v1_0/local":  "",
		stem + "v22_0/local": "",
		"http://www.csapi.org/schema/parlayx/payment/amount_charging/v2_1/local": "",
	} {
		if v, ok := VersionOf(namespace); v.Name != want || ok != (want != "") {
			t.Errorf("VersionOf(%s) = %q, %v; want %q", namespace, v.Name, ok, want)
		}
	}
}

func TestNotificationsFollowTheSubscribersMinorVersion(t *testing.T) {
	for called, want := range map[string]string{
		stem + "notification_manager/v3_2/local": stem + "notification/v3_2/local",
		stem + "notification_manager/v3_0/local": stem + "notification/v3_0/local",
		stem + "v3_1/local":                      stem + "notification/v3_2/local",
		"":                                       stem + "notification/v3_2/local",
	} {
		if got := Versions[1].NotificationsFor(called); got != want {
			t.Errorf("NotificationsFor(%s) = %s, want %s", called, got, want)
		}
	}
}
