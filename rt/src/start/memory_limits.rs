//! How much memory the process may have.

use std::fs;
use std::path::Path;

/// The least of the machine's memory, and the limits of the process and of its control groups.
pub(crate) fn available_memory() -> usize {
    let resources = [libc::RLIMIT_AS, libc::RLIMIT_DATA].map(|resource| {
        let mut limit = libc::rlimit {
            rlim_cur: libc::RLIM_INFINITY,
            rlim_max: libc::RLIM_INFINITY,
        };
        // SAFETY: the call only writes `limit`.
        unsafe { libc::getrlimit(resource, &mut limit) };
        limit.rlim_cur as usize
    });
    let groups = control_group_limit(|path| fs::read_to_string(path).ok());
    // SAFETY: the calls have no preconditions.
    let machine =
        unsafe { libc::sysconf(libc::_SC_PHYS_PAGES) * libc::sysconf(libc::_SC_PAGESIZE) };
    let limits = resources.into_iter().chain(groups);
    limits.fold(machine as usize, usize::min)
}

/// The least limit of the process's own group and its ancestors, in either version of cgroups.
///
/// A container may have its own group mounted as the root, under which the whole path does not
/// exist. The walk ends at the root, so it finds that limit too.
fn control_group_limit(read: impl Fn(&Path) -> Option<String>) -> Option<usize> {
    /// The controller that names each hierarchy, where it is mounted, and the file of its limit.
    const HIERARCHIES: [(&str, &str, &str); 2] = [
        ("", "/sys/fs/cgroup", "memory.max"),
        ("memory", "/sys/fs/cgroup/memory", "memory.limit_in_bytes"),
    ];
    let memberships = read(Path::new("/proc/self/cgroup")).unwrap_or_default();
    let mut limits = Vec::new();
    for (controller, mount, file) in HIERARCHIES {
        let mut groups = memberships
            .lines()
            .filter_map(|line| group_of(line, controller));
        for group in Path::new(groups.next().unwrap_or_default()).ancestors() {
            let text = read(&Path::new(mount).join(group).join(file));
            // A group without a limit has the word `max`.
            limits.extend(text.and_then(|text| text.trim().parse::<usize>().ok()));
        }
    }
    limits.into_iter().min()
}

/// The relative path in a line `ID:CONTROLLERS:/PATH`, if that has `controller`.
fn group_of<'a>(line: &'a str, controller: &str) -> Option<&'a str> {
    let (controllers, path) = line.split_once(':')?.1.split_once(":/")?;
    let has_controller = controllers.split(',').any(|name| name == controller);
    has_controller.then_some(path)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit(memberships: &str, files: &[(&str, &str)]) -> Option<usize> {
        control_group_limit(|path| {
            let Ok(path) = path.strip_prefix("/sys/fs/cgroup") else {
                return Some(memberships.to_owned());
            };
            let file = files.iter().find(|(name, _)| Path::new(name) == path);
            file.map(|(_, contents)| format!("{contents}\n"))
        })
    }

    #[test]
    fn the_own_group_and_each_ancestor_count() {
        let other = ("system.slice/memory.max", "1");
        for (own, parent, least) in [("100", "max", 100), ("max", "200", 200), ("300", "50", 50)] {
            let own = ("user.slice/a:b.scope/memory.max", own);
            let files = [own, ("user.slice/memory.max", parent), other];
            assert_eq!(limit("0::/user.slice/a:b.scope\n", &files), Some(least));
        }
    }

    #[test]
    fn version_one_has_a_hierarchy_for_memory() {
        let memberships = "5:cpu:/other\n4:blkio,memory:/jobs/7\n0::/\n";
        let files = [
            ("memory/other/memory.limit_in_bytes", "1"),
            ("memory/jobs/memory.limit_in_bytes", "400"),
            ("memory/memory.limit_in_bytes", "9223372036854771712"),
        ];
        assert_eq!(limit(memberships, &files), Some(400));
    }

    #[test]
    fn a_container_sees_its_group_as_the_root() {
        assert_eq!(
            limit("0::/docker/1f\n", &[("memory.max", "500")]),
            Some(500)
        );
        assert_eq!(limit("", &[("memory.max", "500")]), Some(500));
        assert_eq!(limit("0::/\n", &[("memory.max", "max")]), None);
    }
}
