// The way from IpInitial to a manager, with RFC 1994's CHAP or in trusted mode.
#pragma once

#include <openssl/evp.h>
#include <openssl/rand.h>

#include "all.hh"
#include "check.h"

namespace osa = org::csapi;
namespace am = osa::am;
namespace fw = osa::fw;
namespace trust = fw::fw_access::trust_and_security;
namespace agreement = fw::fw_application::service_agreement;
namespace discovery = fw::fw_application::discovery;
namespace integrity = fw::fw_application::integrity;
namespace poa_trust = POA_org::csapi::fw::fw_access::trust_and_security;
namespace poa_application = POA_org::csapi::fw::fw_application;

inline osa::TpOctetSet octets(const std::string& bytes) {
  osa::TpOctetSet out;
  out.length(bytes.size());
  std::copy(bytes.begin(), bytes.end(), out.get_buffer());
  return out;
}

inline std::string bytes(const osa::TpOctetSet& in) { return {in.get_buffer(), in.get_buffer() + in.length()}; }

inline std::string packet(char code, char id, const std::string& value) {
  return std::string{code, id, 0, char(5 + value.size()), char(value.size())} + value;
}

inline std::string value(const std::string& packet) { return packet.substr(5, packet.at(4)); }

inline std::string digest(const std::string& challenge, const std::string& secret) {
  const std::string input = challenge.at(1) + secret + value(challenge);
  unsigned char sum[16];
  EVP_Digest(input.data(), input.size(), sum, nullptr, EVP_md5(), nullptr);
  return {sum, sum + sizeof sum};
}

struct Authentication : poa_trust::IpClientAPILevelAuthentication {
  std::string secret;
  osa::TpOctetSet* challenge(const osa::TpOctetSet& in) override {
    return new osa::TpOctetSet(octets(packet(2, in[1], digest(bytes(in), secret))));
  }
  osa::TpOctetSet* authenticate(const osa::TpOctetSet&) override { throw CORBA::NO_IMPLEMENT(); }
  void abortAuthentication() override { inbox.add("abortAuthentication"); }
  void authenticationSucceeded() override { inbox.add("authenticationSucceeded"); }
};

struct ClientAccess : poa_trust::IpClientAccess {
  void terminateAccess(const char* text, const char*, const osa::TpOctetSet&) override { inbox.add("terminateAccess", text); }
};

// A Signer's signature is a dummy, as some real clients' are.
struct Signer : poa_application::service_agreement::IpAppServiceAgreementManagement {
  osa::TpOctetSet* signServiceAgreement(const char* token, const char* text, const char* algorithm) override {
    inbox.add("signServiceAgreement", token, algorithm, text);
    return new osa::TpOctetSet(octets(std::string(10, 0)));
  }
  void terminateServiceAgreement(const char* token, const char*, const osa::TpOctetSet&) override {
    inbox.add("terminateServiceAgreement", token);
  }
};

struct HeartBeat : poa_application::integrity::IpAppHeartBeat {
  void pulse() override { inbox.add("pulse"); }
};

inline trust::IpAccess_ptr authenticate(trust::IpInitial_ptr initial, const char* id, const char* secret) {
  auto* servant = new Authentication;
  servant->secret = secret;
  fw::TpAuthDomain client;
  client.DomainID.ClientAppID(id);
  client.AuthInterface = servant->_this();
  fw::TpAuthDomain_var framework = initial->initiateAuthenticationWithVersion(client, "P_OSA_AUTHENTICATION", "P_PARLAY_5_0");
  check(framework->DomainID._d() == fw::P_FW, "the Framework names itself");
  trust::IpAPILevelAuthentication_var auth = trust::IpAPILevelAuthentication::_narrow(framework->AuthInterface);
  osa::IpInterface_var clientAccess = (new ClientAccess)->_this();
  raises<fw::P_ACCESS_DENIED>("requestAccess before the handshake", [&] { auth->requestAccess("P_OSA_ACCESS", clientAccess); });

  CORBA::String_var mechanism = auth->selectAuthenticationMechanism("P_OSA_HMAC_SHA1_96,P_OSA_MD5");
  check(std::string(mechanism) == "P_OSA_MD5", "the mechanism is MD5");
  unsigned char random[16];
  RAND_bytes(random, sizeof random);
  const std::string challenge = packet(1, 42, {random, random + sizeof random});
  osa::TpOctetSet_var response = auth->challenge(octets(challenge));
  check(response[0] == 2 && response[1] == 42 && value(bytes(response)) == digest(challenge, secret), "the Framework knows the secret");
  auth->authenticationSucceeded();
  inbox.expect("authenticationSucceeded");
  osa::IpInterface_var access = auth->requestAccess("P_OSA_ACCESS", clientAccess);
  return trust::IpAccess::_narrow(access);
}

// beTrusted is Parlay 3's trusted mode: one call, and then a wait for success.
inline trust::IpAccess_ptr beTrusted(trust::IpInitial_ptr initial, const char* id) {
  fw::TpAuthDomain client;
  client.DomainID.ClientAppID(id);
  client.AuthInterface = (new Authentication)->_this();
  fw::TpAuthDomain_var framework = initial->initiateAuthentication(client, "P_OSA_AUTHENTICATION");
  inbox.expect("authenticationSucceeded");
  trust::IpAPILevelAuthentication_var auth = trust::IpAPILevelAuthentication::_narrow(framework->AuthInterface);
  osa::IpInterface_var access = auth->requestAccess("P_OSA_ACCESS", (new ClientAccess)->_this());
  return trust::IpAccess::_narrow(access);
}

template <typename Interface>
typename Interface::_var_type obtain(trust::IpAccess_ptr access, const char* name) {
  osa::IpInterface_var object = access->obtainInterface(name);
  return Interface::_narrow(object);
}

inline std::string discover(trust::IpAccess_ptr access) {
  auto finder = obtain<discovery::IpServiceDiscovery>(access, "P_DISCOVERY");
  osa::TpStringList_var types = finder->listServiceTypes();
  fw::TpServiceTypeDescription_var type = finder->describeServiceType(types[0]);
  check(type->AvailableOrUnavailable && type->ServiceTypePropertyList.length() >= 6, "the service type has its properties");
  raises<fw::P_UNKNOWN_SERVICE_TYPE>("discovering call control", [&] { finder->discoverService("P_GENERIC_CALL_CONTROL", {}, 1); });
  fw::TpServiceList_var services = finder->discoverService("P_ACCOUNT_MANAGEMENT", {}, 1);
  check(services->length() == 1, "one service is found");
  return services[0].ServiceID.in();
}

struct Agreement {
  agreement::IpServiceAgreementManagement_var management;
  CORBA::String_var token;
  am::IpAccountManager_var manager;
};

inline Agreement sign(trust::IpAccess_ptr access, const std::string& service, const char* algorithm) {
  osa::IpInterface_var object = access->obtainInterfaceWithCallback("P_SERVICE_AGREEMENT_MANAGEMENT", (new Signer)->_this());
  Agreement a;
  a.management = agreement::IpServiceAgreementManagement::_narrow(object);
  a.token = a.management->selectService(service.c_str());
  a.management->initiateSignServiceAgreement(a.token);
  const std::string text = inbox.expect("signServiceAgreement", a.token.in(), "NULL");
  fw::TpSignatureAndServiceMgr_var result = a.management->signServiceAgreement(a.token, text.c_str(), algorithm);
  a.manager = am::IpAccountManager::_narrow(result->ServiceMgrInterface);
  return a;
}
