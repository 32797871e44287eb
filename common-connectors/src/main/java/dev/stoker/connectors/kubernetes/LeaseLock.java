package dev.stoker.connectors.kubernetes;

import io.fabric8.kubernetes.api.model.coordination.v1.Lease;
import io.fabric8.kubernetes.api.model.coordination.v1.LeaseBuilder;
import io.fabric8.kubernetes.api.model.coordination.v1.LeaseSpec;
import io.fabric8.kubernetes.client.KubernetesClient;
import io.fabric8.kubernetes.client.KubernetesClientException;
import java.net.HttpURLConnection;
import java.time.Clock;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.Objects;
import java.util.function.LongSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A Lease as a lock, from the view of one process.
 *
 * <p>A holder trusts a renewal for {@link #TRUSTED} from before it was sent. Others take the Lease once they have seen
 * it unchanged for the longer {@link #DURATION}. Each measures on its own monotonic clock, so skew between machines
 * does not matter; fabric8's elector compares wall clocks, and cannot tell a thawed process that it has lost.
 *
 * <p>The holder's identity is {@code replica_process}. A process that finds its own replica's name at its first look
 * has replaced that holder and takes over at once. Only at its first look, so two that share a name do not take turns.
 */
final class LeaseLock {
    static final Duration DURATION = Duration.ofSeconds(12);
    static final Duration TRUSTED = Duration.ofSeconds(9);

    enum Acquisition {
        /** It was another's or nobody's, or this holder's trust had lapsed: a new term begins. */
        TAKEN,
        RENEWED,
        HELD_BY_ANOTHER
    }

    private final KubernetesClient client;
    private final String namespace;
    private final String name;
    private final String replica;
    private final String identity;
    private final Clock clock;
    private final LongSupplier nanos;
    private @Nullable Lease mine;
    private @Nullable String seenVersion;
    private long seenAt;
    private volatile long trustedUntil;

    LeaseLock(
            KubernetesClient client,
            String namespace,
            String name,
            String replica,
            String process,
            Clock clock,
            LongSupplier nanos) {
        this.client = client;
        this.namespace = namespace;
        this.name = name;
        this.replica = replica;
        this.identity = replica + "_" + process;
        this.clock = clock;
        this.nanos = nanos;
        this.trustedUntil = nanos.getAsLong();
    }

    boolean isHeld() {
        return trustedUntil - nanos.getAsLong() > 0;
    }

    /** One round: a single call while all is well. */
    Acquisition takeOrRenew() {
        long began = nanos.getAsLong();
        Lease lease = mine != null ? mine : read();
        mine = null;
        if (lease != null && !mayTake(lease)) {
            trustedUntil = began;
            return Acquisition.HELD_BY_ANOTHER;
        }
        try {
            mine = lease == null
                    ? client.resource(claimed(blank())).create()
                    : client.resource(claimed(lease)).update();
        } catch (KubernetesClientException e) {
            if (e.getCode() != HttpURLConnection.HTTP_CONFLICT) {
                throw e;
            }
            trustedUntil = began;
            return Acquisition.HELD_BY_ANOTHER;
        }
        Acquisition result = isHeld() ? Acquisition.RENEWED : Acquisition.TAKEN;
        seenVersion = mine.getMetadata().getResourceVersion();
        trustedUntil = began + TRUSTED.toNanos();
        return result;
    }

    void release() {
        trustedUntil = nanos.getAsLong();
        if (mine != null) {
            Lease lease = mine;
            mine = null;
            lease.getSpec().setHolderIdentity("");
            client.resource(lease).update();
        }
    }

    private @Nullable Lease read() {
        return client.leases().inNamespace(namespace).withName(name).get();
    }

    private boolean mayTake(Lease lease) {
        String holder = lease.getSpec() == null ? null : lease.getSpec().getHolderIdentity();
        if (holder == null || holder.isEmpty() || holder.equals(identity)) {
            return true;
        }
        if (seenVersion == null
                && holder.substring(0, Math.max(0, holder.lastIndexOf('_'))).equals(replica)) {
            return true;
        }
        String version = lease.getMetadata().getResourceVersion();
        if (!version.equals(seenVersion)) {
            seenVersion = version;
            seenAt = nanos.getAsLong();
        }
        return nanos.getAsLong() - seenAt >= DURATION.toNanos();
    }

    private Lease blank() {
        return new LeaseBuilder()
                .withNewMetadata()
                .withNamespace(namespace)
                .withName(name)
                .endMetadata()
                .build();
    }

    private Lease claimed(Lease lease) {
        ZonedDateTime now = clock.instant().atZone(ZoneOffset.UTC);
        LeaseSpec spec = Objects.requireNonNullElseGet(lease.getSpec(), LeaseSpec::new);
        if (!identity.equals(spec.getHolderIdentity())) {
            spec.setHolderIdentity(identity);
            spec.setAcquireTime(now);
            spec.setLeaseTransitions(Objects.requireNonNullElse(spec.getLeaseTransitions(), -1) + 1);
        }
        spec.setLeaseDurationSeconds((int) DURATION.toSeconds());
        spec.setRenewTime(now);
        lease.setSpec(spec);
        return lease;
    }

    @Override
    public String toString() {
        return "Lease " + namespace + "/" + name;
    }
}
