# A grid and bootstraps through future.batchtools, on a Slurm of one node.
# It has its own key, folders and network, with only a loopback device, so it
# neither meets nor disturbs a real cluster.
source .ci/common.sh

if [[ ${1:-} != inside ]]; then
  # Slurm's commands, left with no cluster, would mislead other programs.
  added=()
  for package in slurmctld slurmd slurm-client munge; do
    dpkg -s "$package" &>/dev/null || added+=("$package")
  done
  trap 'apt-get purge -y -qq "${added[@]}" >/dev/null; rm -rf "$scratch"' EXIT
  need_debian "${added[@]}" iproute2
  with_setup 'install_required(".", c("future.batchtools", "testthat"))
    install_checkout(".")'
  # When the first process of a process namespace ends, so do all the others.
  unshare --net --uts --pid --mount-proc --fork --kill-child \
    bash .ci/slurm.sh inside
  exit
fi

ip link set lo up
# Slurm resolves no name until there is an address besides 127.0.0.1.
ip address add 127.0.0.2/8 dev lo
hostname localhost
export SLURM_CONF=$scratch/slurm.conf
mkdir "$scratch"/{state,spool,work}
cat >"$SLURM_CONF" <<CONF
ClusterName=hiddenherd
SlurmctldHost=localhost(127.0.0.1)
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
SlurmUser=root
AuthInfo=socket=$scratch/munge.socket
StateSaveLocation=$scratch/state
SlurmdSpoolDir=$scratch/spool
SlurmctldPidFile=$scratch/slurmctld.pid
SlurmdPidFile=$scratch/slurmd.pid
ProctrackType=proctrack/pgid
TaskPlugin=task/none
MpiDefault=none
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0
SlurmdParameters=config_overrides
NodeName=localhost NodeAddr=127.0.0.1 CPUs=4 RealMemory=8000
PartitionName=main Nodes=localhost Default=YES State=UP
CONF

# munge wants a socket that every user can reach.
chmod 755 "$scratch"
mungekey --keyfile "$scratch/munge.key"
munged --key-file "$scratch/munge.key" --socket "$scratch/munge.socket" \
  --pid-file "$scratch/munge.pid" --seed-file "$scratch/munge.seed" \
  --log-file "$scratch/munge.log"
slurmctld -D >"$scratch/slurmctld.log" 2>&1 &
slurmd -D >"$scratch/slurmd.log" 2>&1 &

fail() {
  tail -n 20 "$scratch"/*.log >&2
  exit 1
}
until [[ $(sinfo -h -o %T 2>/dev/null) == idle ]]; do
  ((SECONDS < 60)) || fail
  sleep 1
done
sinfo --version
ss -Hltn
timeout 600 Rscript .ci/slurm.R "$scratch/work" || fail
