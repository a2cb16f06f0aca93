"""A Ray cluster of two nodes that can reach nothing else.

Ray may probe outside addresses and report its usage, so a script that starts it is run by
`run_isolated`, where there is only loopback.
"""

import os
import socket
import subprocess
import sys
import tempfile
from contextlib import contextmanager


def run_isolated(script, *arguments, timeout):
    """Run a script in namespaces of its own. All that it starts ends with it."""
    as_root = [] if os.geteuid() == 0 else ["--map-root-user"]
    unshare = ["unshare", *as_root, "--net", "--pid", "--mount-proc", "--kill-child"]
    shell = ["sh", "-c", 'ip link set lo up && "$@"', "sh"]
    # Ray's sockets need a short path.
    with tempfile.TemporaryDirectory() as folder:
        settings = {"RAY_USAGE_STATS_ENABLED": "0", "RAY_TMPDIR": folder, "HOME": folder}
        subprocess.run(
            [*unshare, *shell, sys.executable, script, *arguments],
            env=os.environ | settings,
            check=True,
            timeout=timeout,
        )


@contextmanager
def two_nodes():
    """Connect to a new cluster that has a core on each node."""
    interfaces = [name for _, name in socket.if_nameindex()]
    if interfaces != ["lo"] or os.environ.get("RAY_USAGE_STATS_ENABLED") != "0":
        raise RuntimeError("Ray is started only under run_isolated")
    import ray.cluster_utils
    import ray.data

    cluster = ray.cluster_utils.Cluster()
    try:
        for _ in range(2):
            cluster.add_node(num_cpus=1, node_ip_address="127.0.0.1", include_dashboard=False)
        ray.init(address=cluster.address, _node_ip_address="127.0.0.1")
        ray.data.DataContext.get_current().enable_progress_bars = False
        yield
    finally:
        ray.shutdown()
        cluster.shutdown()
