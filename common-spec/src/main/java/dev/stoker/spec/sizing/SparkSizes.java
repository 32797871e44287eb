package dev.stoker.spec.sizing;

import dev.stoker.spec.Workload;
import dev.stoker.spec.draft.Role;
import java.math.BigDecimal;
import java.util.Map;

/**
 * Spark's rules for the size of its containers and the number of its executors. Where a switch cannot be read, the
 * larger outcome counts. Any other such value throws {@link UnreadableSizeException}, but only if the answer depends on it.
 */
public final class SparkSizes {
    private static final String INSTANCES = "spark.executor.instances";
    private static final String DYNAMIC = "spark.dynamicAllocation.";
    private static final String STREAMING = "spark.streaming.dynamicAllocation.";
    private static final long DEFAULT_HEAP_MIB = 1024;
    private static final long DEFAULT_MIN_OVERHEAD_MIB = 384;
    private static final int DEFAULT_INSTANCES = 2;

    private final Workload workload;
    private final SizeSettings settings;

    /** Takes all the settings that the driver gets: the workload's own, and the defaults under them. */
    public SparkSizes(Workload workload, Map<String, String> settings) {
        this.workload = workload;
        this.settings = new SizeSettings(settings);
    }

    public ContainerSize driver() {
        return container(Role.DRIVER, 0);
    }

    public ContainerSize executor() {
        long offHeap = settings.mayBeOn("spark.memory.offHeap.enabled")
                ? settings.bytesAsMebibytes("spark.memory.offHeap.size")
                : 0;
        long python = workload.language() == Workload.Language.PYTHON
                ? settings.mebibytes("spark.executor.pyspark.memory", 0)
                : 0;
        return container(Role.EXECUTOR, offHeap + python);
    }

    /** How many executor pods the driver asks for when it starts. */
    public int initialExecutors() {
        return executors(false);
    }

    /** The upper bound of dynamic allocation where it has one, and otherwise the initial number. */
    public int maxExecutors() {
        return executors(true);
    }

    private ContainerSize container(Role role, long moreMiB) {
        long heap = settings.mebibytes(role.spark("memory"), DEFAULT_HEAP_MIB);
        long overhead = settings.has(role.spark("memoryOverhead"))
                ? settings.mebibytes(role.spark("memoryOverhead"), 0)
                : Math.max((int) (overheadFactor(role) * (double) heap), minOverhead(role));
        return new ContainerSize(cores(role), heap + overhead + moreMiB, overhead);
    }

    private BigDecimal cores(Role role) {
        String request = settings.text(role.kubernetes("request.cores"));
        return request == null
                ? BigDecimal.valueOf(settings.count(role.spark("cores"), 1))
                : Quantities.amount(role.kubernetes("request.cores"), request);
    }

    private double overheadFactor(Role role) {
        String own = role.spark("memoryOverheadFactor");
        return settings.factor(
                settings.has(own) ? own : "spark.kubernetes.memoryOverheadFactor",
                workload.language() == Workload.Language.JVM ? 0.1 : 0.4);
    }

    /** The application's own Spark builds the executors, and before 4.0 it has no setting for the minimum. */
    private long minOverhead(Role role) {
        long minimum = settings.mebibytes(role.spark("minMemoryOverhead"), DEFAULT_MIN_OVERHEAD_MIB);
        boolean fixed =
                role == Role.EXECUTOR && String.valueOf(workload.sparkVersion()).matches("[23]\\..*");
        return fixed ? Math.max(minimum, DEFAULT_MIN_OVERHEAD_MIB) : minimum;
    }

    private int executors(boolean atMost) {
        if (!hasExecutorPods()) {
            return 0;
        }
        int count = 0;
        if (settings.mayBeOff(DYNAMIC + "enabled")) {
            count = settings.count(INSTANCES, DEFAULT_INSTANCES);
        }
        if (settings.mayBeOn(DYNAMIC + "enabled")) {
            boolean bounded = atMost && settings.has(DYNAMIC + "maxExecutors");
            count = Math.max(count, bounded ? settings.count(DYNAMIC + "maxExecutors", 0) : initialOfDynamic());
        }
        if (atMost && settings.mayBeOn(STREAMING + "enabled")) {
            count = Math.max(count, settings.count(STREAMING + "maxExecutors", 0));
        }
        return count;
    }

    /** A local master runs its tasks in the driver, and a standalone one on its own workers. */
    boolean hasExecutorPods() {
        String master = settings.text("spark.master", "");
        return !master.startsWith("local")
                && !master.startsWith("spark://")
                && !settings.text(Role.DRIVER.kubernetes("master"), "").startsWith("local");
    }

    private int initialOfDynamic() {
        return Math.max(
                settings.count(INSTANCES, 0),
                Math.max(settings.count(DYNAMIC + "minExecutors", 0), settings.count(DYNAMIC + "initialExecutors", 0)));
    }
}
