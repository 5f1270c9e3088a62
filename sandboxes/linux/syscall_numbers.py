"""The numbers of the system calls that the sandbox allows or uses.

Each entry is `name:x86_64:aarch64`. A dash means that the architecture has no such call.
"""

import os
import sys

assert sys.platform == "linux"

# These affect only the caller, the files that it has open, or paths that Landlock checks.
_ALWAYS_ALLOWED_TABLE = """
read:0:63 write:1:64 readv:19:65 writev:20:66 pread64:17:67 pwrite64:18:68 lseek:8:62 close:3:57
close_range:436:436 dup:32:23 dup2:33:- dup3:292:24 pipe:22:- pipe2:293:59 sendfile:40:71
ftruncate:77:46 fsync:74:82 fdatasync:75:83 stat:4:- lstat:6:- fstat:5:80 newfstatat:262:79
statx:332:291 access:21:- faccessat:269:48 faccessat2:439:439 readlink:89:- readlinkat:267:78
getdents:78:- getdents64:217:61 getcwd:79:17 chdir:80:49 fchdir:81:50 mkdir:83:- mkdirat:258:34
rmdir:84:- unlink:87:- unlinkat:263:35 rename:82:- renameat:264:38 brk:12:214 munmap:11:215
mremap:25:216 mprotect:10:226 madvise:28:233 msync:26:227 poll:7:- ppoll:271:73 select:23:-
pselect6:270:72 epoll_create:213:- epoll_create1:291:20 epoll_ctl:233:21 epoll_wait:232:-
epoll_pwait:281:22 eventfd2:290:19 sendto:44:206 recvfrom:45:207 shutdown:48:210 getsockname:51:204
getpeername:52:205 rt_sigaction:13:134 rt_sigprocmask:14:135 rt_sigreturn:15:139
rt_sigpending:127:136 rt_sigsuspend:130:133 rt_sigtimedwait:128:137 sigaltstack:131:132 pause:34:-
alarm:37:- getitimer:36:102 setitimer:38:103 restart_syscall:219:128 futex:202:98
set_robust_list:273:99 set_tid_address:218:96 rseq:334:293 arch_prctl:158:- sched_yield:24:124
sched_getaffinity:204:123 getcpu:309:168 nanosleep:35:101 clock_nanosleep:230:115
clock_gettime:228:113 clock_getres:229:114 gettimeofday:96:169 time:201:- times:100:153
getrusage:98:165 getpid:39:172 gettid:186:178 getppid:110:173 getpgrp:111:- getuid:102:174
geteuid:107:175 getgid:104:176 getegid:108:177 getresuid:118:148 getresgid:120:150 getgroups:115:158
getrlimit:97:163 getrandom:318:278 uname:63:160 sysinfo:99:179 wait4:61:260 waitid:247:95 exit:60:93
exit_group:231:94
"""
# These are allowed under the conditions in `seccomp`, or are used to set up the sandbox.
_OTHER_TABLE = """
open:2:- openat:257:56 mmap:9:222 fcntl:72:25 ioctl:16:29 prlimit64:302:261 socketpair:53:199
sendmsg:46:211 clone:56:220 fork:57:- vfork:58:- execve:59:221 kill:62:129 tgkill:234:131
tkill:200:130 chmod:90:- fchmod:91:52 fchmodat:268:53 umask:95:166 prctl:157:167 capset:126:91
seccomp:317:277 landlock_create_ruleset:444:444 landlock_add_rule:445:445
landlock_restrict_self:446:446
"""

_AUDIT_ARCHES = {"x86_64": 0xC000003E, "aarch64": 0xC00000B7}
MACHINE = os.uname().machine
ARCH = _AUDIT_ARCHES.get(MACHINE) if sys.maxsize > 2**32 else None
"""Seccomp's id for this processor's 64-bit system calls, or None if it is not supported."""


def _parse_table(table: str) -> dict[str, int]:
    """Map each name in a table to its number on this machine."""
    column = 1 if MACHINE == "x86_64" else 2
    rows = [entry.split(":") for entry in table.split()]
    return {row[0]: int(row[column]) for row in rows if row[column] != "-"}


ALWAYS_ALLOWED = _parse_table(_ALWAYS_ALLOWED_TABLE)
BY_NAME = ALWAYS_ALLOWED | _parse_table(_OTHER_TABLE)
