// The Framework's event, fault and load managers, as a vendor's connector uses them.
#pragma once

#include "access.h"

namespace notification = fw::fw_application::notification;

inline osa::TpStringList one(const char* text) {
  osa::TpStringList list;
  list.length(1);
  list[0] = text;
  return list;
}

struct Events : poa_application::notification::IpAppEventNotification {
  void reportNotification(const fw::TpFwEventInfo& info, CORBA::Long id) override {
    if (info._d() == fw::P_EVENT_FW_SERVICE_AVAILABLE) {
      inbox.add("available", id, info.ServiceIDList()[0].in());
    } else {
      inbox.add("unavailable", id, info.UnavailableServiceIDList()[0].in());
    }
  }
  void notificationTerminated() override {}
};

struct Faults : poa_application::integrity::IpAppFaultManager {
  using ID = CORBA::Long;
  using Services = const osa::TpStringList&;

  void activityTestRes(ID id, const char* result) override { inbox.add("activityTestRes", id, result); }
  void svcUnavailableInd(const char* service, fw::TpSvcUnavailReason reason) override { inbox.add("svcUnavailableInd", service, reason); }
  void svcAvailStatusInd(const char* service, fw::TpSvcAvailStatusReason reason) override { inbox.add("svcAvailStatusInd", service, reason); }

  void activityTestErr(ID) override {}
  void appActivityTestReq(ID) override {}
  void appUnavailableInd(const char*) override {}
  void fwFaultReportInd(fw::TpInterfaceFault) override {}
  void fwFaultRecoveryInd(fw::TpInterfaceFault) override {}
  void fwUnavailableInd(fw::TpFwUnavailReason) override {}
  void fwAvailStatusInd(fw::TpFwAvailStatusReason) override {}
  void genFaultStatsRecordReq(const osa::TpTimeInterval&) override {}
  void genFaultStatsRecordRes(const fw::TpFaultStatsRecord&, Services) override {}
  void genFaultStatsRecordErr(fw::TpFaultStatisticsError, Services) override {}
  void generateFaultStatisticsRecordReq(ID, const osa::TpTimeInterval&) override {}
  void generateFaultStatisticsRecordRes(ID, const fw::TpFaultStatsRecord&, Services) override {}
  void generateFaultStatisticsRecordErr(ID, const fw::TpFaultStatsErrorList&, Services) override {}
};

struct Load : poa_application::integrity::IpAppLoadManager {
  using ID = CORBA::Long;

  void loadLevelNotification(const fw::TpLoadStatisticList&) override {}
  void createLoadLevelNotification() override {}
  void destroyLoadLevelNotification() override {}
  void suspendNotification() override {}
  void resumeNotification() override {}
  void queryAppLoadReq(const osa::TpTimeInterval&) override {}
  void queryLoadRes(const fw::TpLoadStatisticList&) override {}
  void queryLoadErr(fw::TpLoadStatisticError) override {}
  void queryAppLoadStatsReq(ID, const osa::TpTimeInterval&) override {}
  void queryLoadStatsRes(ID, const fw::TpLoadStatisticList&) override {}
  void queryLoadStatsErr(ID, fw::TpLoadStatisticError) override {}
};

template <typename Interface>
typename Interface::_var_type obtain(trust::IpAccess_ptr access, const char* name, osa::IpInterface_ptr callback) {
  osa::IpInterface_var object = access->obtainInterfaceWithCallback(name, callback);
  return Interface::_narrow(object);
}

template <typename Call>
void unsupported(const std::string& what, Call call) {
  check(raises<osa::TpCommonExceptions>(what, call).ExceptionType == osa::P_METHOD_NOT_SUPPORTED, what + " is not supported");
}

// A Watch has the IDs of the notifications for the service's coming and going.
struct Watch {
  CORBA::Long available, unavailable;
};

inline Watch watchEvents(trust::IpAccess_ptr access) {
  auto events = obtain<notification::IpEventNotification>(access, "P_EVENT_NOTIFICATION", (new Events)->_this());
  fw::TpFwEventCriteria coming, going, sessions;
  coming.ServiceTypeNameList(one("P_ACCOUNT_MANAGEMENT"));
  going.UnavailableServiceTypeNameList(one("P_ACCOUNT_MANAGEMENT"));
  sessions.SessionCreatedList(one("demo"));
  raises<osa::P_INVALID_EVENT_TYPE>("asking for sessions", [&] { events->createNotification(sessions); });
  const auto destroyed = events->createNotification(coming);
  events->destroyNotification(destroyed);
  raises<osa::P_INVALID_ASSIGNMENT_ID>("destroying an event notification twice", [&] { events->destroyNotification(destroyed); });
  return {events->createNotification(coming), events->createNotification(going)};
}

inline void watchFaults(trust::IpAccess_ptr access, const std::string& service) {
  auto faults = obtain<integrity::IpFaultManager>(access, "P_FAULT_MANAGER", (new Faults)->_this());
  faults->activityTestReq(1, "");
  inbox.expect("activityTestRes", 1, "Available");
  faults->activityTestReq(2, service.c_str());
  inbox.expect("activityTestRes", 2, "Available");
  raises<fw::P_INVALID_SERVICE_ID>("testing another service", [&] { faults->activityTestReq(3, "other"); });
  faults->appAvailStatusInd(fw::APP_AVAILABLE);
  unsupported("genFaultStatsRecordReq", [&] { faults->genFaultStatsRecordReq({"2000-01-01 00:00", "2001-01-01 00:00"}, {}); });
}

inline void manageLoad(trust::IpAccess_ptr access, const std::string& service) {
  auto load = obtain<integrity::IpLoadManager>(access, "P_LOAD_MANAGER", (new Load)->_this());
  load->reportLoad(fw::LOAD_LEVEL_OVERLOAD);
  load->createLoadLevelNotification(one(service.c_str()));
  load->destroyLoadLevelNotification(one(service.c_str()));
  raises<fw::P_INVALID_SERVICE_ID>("the load of another service", [&] { load->createLoadLevelNotification(one("other")); });
  // Both cases of the union, which must be read before the call can be refused.
  fw::TpLoadStatisticList statistics;
  statistics.length(2);
  statistics[0].LoadStatisticEntityID.ClientAppID("demo");
  statistics[0].LoadStatisticInfo.LoadStatisticData({12.5, fw::LOAD_LEVEL_OVERLOAD});
  statistics[1].LoadStatisticEntityID.FrameworkID("parlay");
  statistics[1].LoadStatisticInfo.LoadStatisticError(fw::P_LOAD_INFO_UNAVAILABLE);
  unsupported("queryAppLoadRes", [&] { load->queryAppLoadRes(statistics); });
}
