# shellcheck shell=bash
# Starts SeaweedFS and a two-node Slurm, with their files and logs in the current folder.
# Source it only in namespaces of its own: the ports are fixed, and nothing stops the daemons.

# Repeats a command until it succeeds. $1 says what is awaited.
eventually() {
    local deadline=$((SECONDS + 600))
    until "${@:2}" >awaited.log 2>&1; do
        ((SECONDS < deadline)) || fail "timed out waiting until $1"
        sleep 0.2
    done
}

start_network() {
    hostname localhost
    ip link set lo up
    # Slurm resolves no IPv4 name on a machine whose only address is 127.0.0.1.
    ip address add 127.0.0.2/8 dev lo
}

# Serves the bucket s3://ladle, and exports the settings that reach it.
start_store() {
    unset "${!AWS_@}"
    export AWS_ENDPOINT_URL=http://127.0.0.1:8333 NO_PROXY=127.0.0.1 no_proxy=127.0.0.1
    export AWS_ACCESS_KEY_ID=cluster-test AWS_SECRET_ACCESS_KEY=cluster-test-secret
    mkdir -p weed
    jq -n '{identities: [{name: "test", actions: ["Read", "Write", "List"], credentials: [
        {accessKey: env.AWS_ACCESS_KEY_ID, secretKey: env.AWS_SECRET_ACCESS_KEY}]}]}' >s3.json
    # Given the keys in its environment, it would make their owner an administrator.
    env -u AWS_ACCESS_KEY_ID -u AWS_SECRET_ACCESS_KEY \
        weed server -dir=weed -ip=127.0.0.1 -ip.bind=127.0.0.1 -master.telemetry=false \
        -master.volumeSizeLimitMB=64 -volume.max=32 -filer.localSocket=filer.sock \
        -s3 -s3.config=s3.json -s3.localSocket=s3.sock -s3.port.iceberg=0 >weed.log 2>&1 &
    # To the filer, a bucket is a folder.
    eventually "the bucket is made" wget -O- --post-data= --header=Content-Type: \
        http://127.0.0.1:8888/buckets/ladle/
    eventually "S3 answers" wget -O- "$AWS_ENDPOINT_URL/status"
}

start_slurm() {
    export SLURM_CONF=$PWD/slurm.conf
    sed "s|@HERE@|$PWD|g" "$(dirname "${BASH_SOURCE[0]}")/slurm.conf" >slurm.conf
    echo CgroupPlugin=cgroup/v1 >cgroup.conf
    mkdir state spool-a spool-b
    mungekey --create --keyfile=munge.key
    munged --foreground --force --key-file=munge.key --socket="$PWD/munge.sock" \
        --pid-file=munge.pid --seed-file=munge.seed >munged.log 2>&1 &
    eventually "munge answers" munge --no-input --socket=munge.sock
    slurmctld -D >slurmctld.log 2>&1 &
    local node
    for node in a b; do
        unshare --pid --mount-proc --fork --kill-child slurmd -D -N $node >slurmd-$node.log 2>&1 &
        echo $! >node-$node.pid
        disown
    done
    eventually "both nodes are idle" are_nodes_idle
}

are_nodes_idle() {
    [[ $(sinfo --noheader --format='%D %t') == '2 idle' ]]
}

# Like a power cut: the node's PID namespace ends, and every process in it at once.
kill_node() {
    kill -KILL "$(<"node-$1.pid")"
}
