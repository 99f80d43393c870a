//! Folders in which a database is not safe.
//!
//! SQLite's write-ahead log needs shared memory between processes, so it does not work over a
//! network. A cloud service copies a database and its log separately, and may replace either file
//! while it is in use.

use std::path::{Component, Path};

/// The lowercase prefixes of cloud services' folder names, each with the name of its service.
const CLOUD_FOLDERS: [(&str, &str); 10] = [
    ("dropbox", "Dropbox"),
    ("onedrive", "OneDrive"),
    ("google drive", "Google Drive"),
    ("googledrive", "Google Drive"),
    ("my drive", "Google Drive"),
    ("icloud drive", "iCloud"),
    ("iclouddrive", "iCloud"),
    ("mobile documents", "iCloud"),
    ("nextcloud", "Nextcloud"),
    ("owncloud", "ownCloud"),
];

/// The marker files that cloud services put at the root of a synced folder, whatever its name.
const CLOUD_MARKERS: [(&str, &str); 4] = [
    (".dropbox.cache", "Dropbox"),
    (".stfolder", "Syncthing"),
    (".nextcloudsync.log", "Nextcloud"),
    (".owncloudsync.log", "ownCloud"),
];

/// Returns the cloud service that seems to sync a file, judging by the file's parent folders.
pub(crate) fn cloud_service(file: &Path) -> Option<&'static str> {
    let file = file.canonicalize().ok()?;
    let folder = file.parent()?;
    if let Some(service) = folder.ancestors().find_map(service_by_marker) {
        return Some(service);
    }
    folder.components().find_map(service_by_name)
}

fn service_by_name(folder: Component) -> Option<&'static str> {
    let name = folder.as_os_str().to_str()?.to_lowercase();
    for (prefix, service) in CLOUD_FOLDERS {
        // An account may follow, as in `OneDrive - Company` or `GoogleDrive-name@example.com`.
        if let Some(rest) = name.strip_prefix(prefix)
            && !rest.starts_with(char::is_alphanumeric)
        {
            return Some(service);
        }
    }
    None
}

fn service_by_marker(folder: &Path) -> Option<&'static str> {
    for (marker, service) in CLOUD_MARKERS {
        if folder.join(marker).exists() {
            return Some(service);
        }
    }
    None
}

/// Whether a file or folder is on a network file system. False if that cannot be determined.
pub(crate) fn is_on_network(path: &Path) -> bool {
    path.canonicalize().is_ok_and(|path| is_remote(&path))
}

#[cfg(any(target_os = "linux", target_os = "android"))]
fn is_remote(path: &Path) -> bool {
    let mounts = std::fs::read("/proc/self/mounts").unwrap_or_default();
    let mounts = String::from_utf8_lossy(&mounts);
    file_system_of(path, &mounts).is_some_and(is_network_file_system)
}

/// Returns the type of the file system that contains `path`. Each line of `mounts` starts with a
/// mount's source, mount point and type. The longest matching mount point wins, and on a tie the
/// last line wins.
#[cfg(any(target_os = "linux", target_os = "android"))]
fn file_system_of<'a>(path: &Path, mounts: &'a str) -> Option<&'a str> {
    let mut innermost_file_system = None;
    let mut innermost_length = 0;
    for line in mounts.lines() {
        let words: Vec<_> = line.split(' ').collect();
        let [_source, mount_point, file_system, ..] = words[..] else { continue };
        // The kernel writes a space within a path as its octal code.
        let mount_point = mount_point.replace("\\040", " ");
        if path.starts_with(&mount_point) && mount_point.len() >= innermost_length {
            innermost_file_system = Some(file_system);
            innermost_length = mount_point.len();
        }
    }
    innermost_file_system
}

#[cfg(target_vendor = "apple")]
fn is_remote(path: &Path) -> bool {
    rustix::fs::statfs(path).is_ok_and(|status| {
        let letters = status.f_fstypename.iter().take_while(|&&letter| letter != 0);
        let name: String = letters.map(|&letter| char::from(letter as u8)).collect();
        is_network_file_system(&name)
    })
}

#[cfg(any(target_os = "linux", target_os = "android", target_vendor = "apple"))]
fn is_network_file_system(name: &str) -> bool {
    const NAMES: &str = "nfs nfs4 cifs smb3 smbfs afpfs afs ceph glusterfs lustre ncpfs davfs webdav \
                         sshfs gvfsd-fuse kio-fuse rclone s3fs gcsfuse curlftpfs";
    let name = name.strip_prefix("fuse.").unwrap_or(name);
    NAMES.split(' ').any(|known| known == name)
}

/// On Windows, canonicalising a path on a mapped drive gives the UNC path of its network share.
#[cfg(not(any(target_os = "linux", target_os = "android", target_vendor = "apple")))]
fn is_remote(path: &Path) -> bool {
    use std::path::Prefix::{UNC, VerbatimUNC};
    matches!(path.components().next(), Some(Component::Prefix(prefix))
        if matches!(prefix.kind(), UNC(..) | VerbatimUNC(..)))
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use super::*;

    #[test]
    fn the_innermost_and_latest_mount_decides() {
        let mounts = "/dev/sda1 / ext4 rw 0 0\n\
                      systemd-1 /mnt/nas autofs rw 0 0\n\
                      nas:/export /mnt/nas nfs4 rw 0 0\n\
                      /dev/sdb1 /mnt/nas/disk xfs rw 0 0\n\
                      //office/share /mnt/our\\040files cifs rw 0 0\n\
                      me@host: /mnt/far fuse.sshfs rw 0 0\n";
        for (path, is_remote) in [
            ("/mnt/nas/d.kartei", true),
            ("/mnt/nasty/d.kartei", false),
            ("/mnt/nas/disk/d.kartei", false),
            ("/mnt/our files/d.kartei", true),
            ("/mnt/far/d.kartei", true),
        ] {
            let file_system = file_system_of(Path::new(path), mounts).unwrap();
            assert_eq!(is_network_file_system(file_system), is_remote, "{path}");
        }
    }
}
