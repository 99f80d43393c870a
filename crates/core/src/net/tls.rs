//! Why an encrypted connection has failed, in words for the user.

use std::error::Error;
use std::io;

use rustls::CertificateError;

/// Returns text that completes the sentence "… cannot be reached: ", or `None` if `error` was not
/// caused by a TLS failure.
pub(super) fn explain(error: &(dyn Error + 'static)) -> Option<&'static str> {
    let explanation = match find_tls_error(error)? {
        rustls::Error::InvalidCertificate(fault) => explain_certificate(fault),
        rustls::Error::InvalidMessage(_) => {
            "it does not speak https at this address. Check the port, or whether the address starts with http://"
        }
        rustls::Error::PeerIncompatible(_) => {
            "its encryption is too old. Whoever runs it has to turn on TLS 1.2 or later"
        }
        _ => "it has broken off the encrypted connection. Check the address and the port",
    };
    Some(explanation)
}

fn explain_certificate(fault: &CertificateError) -> &'static str {
    use CertificateError::*;
    match fault {
        Expired | ExpiredContext { .. } => {
            "its certificate has expired. Have it renewed, or check this device's clock"
        }
        NotValidYet | NotValidYetContext { .. } => {
            "its certificate is not valid yet. Check this device's clock"
        }
        NotValidForName | NotValidForNameContext { .. } => {
            "its certificate is for another name. Check the address"
        }
        Revoked => "its certificate has been revoked. Have it replaced",
        _ => {
            "its certificate is not from an authority that this device trusts. Have it replaced, or add that authority to the system's certificates"
        }
    }
}

fn find_tls_error<'a>(error: &'a (dyn Error + 'static)) -> Option<&'a rustls::Error> {
    if let Some(tls_error) = error.downcast_ref() {
        return Some(tls_error);
    }
    // The `source` of an I/O error skips the error that it wraps.
    match error.downcast_ref::<io::Error>().and_then(io::Error::get_ref) {
        Some(wrapped) => find_tls_error(wrapped),
        None => find_tls_error(error.source()?),
    }
}
