package dev.stoker.backup;

import dev.stoker.backup.cut.Patience;
import dev.stoker.backup.cut.Snapshot;
import dev.stoker.backup.file.BackupReader;
import dev.stoker.backup.file.BackupWriter;
import dev.stoker.backup.file.Trailer;
import dev.stoker.backup.kafka.Clients;
import dev.stoker.backup.kafka.Failures;
import dev.stoker.backup.kafka.KafkaLog;
import dev.stoker.backup.kafka.Loader;
import dev.stoker.backup.kafka.Target;
import dev.stoker.backup.topics.StateTopic;
import dev.stoker.cli.backup.BackupSummary;
import dev.stoker.cli.backup.Backups;
import dev.stoker.cli.failure.CommandException;
import java.nio.file.Path;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.apache.kafka.common.KafkaException;
import org.jspecify.annotations.Nullable;

/** The steps of a backup and of a restore. */
public final class KafkaBackups implements Backups {
    private final Clock clock = Clock.systemUTC();

    public KafkaBackups() {
        // The clients log every retry. A failure ends as one sentence instead.
        System.getProperties()
                .putIfAbsent(
                        "org.slf4j.simpleLogger.defaultLogLevel",
                        System.getenv("STOKER_DEBUG") == null ? "off" : "info");
    }

    @Override
    public BackupSummary backup(Kafka from, Path file, Consumer<String> progress) {
        try (BackupWriter writer = new BackupWriter(file);
                Clients clients = new Clients(from)) {
            KafkaLog log = KafkaLog.ofWholeState(clients);
            progress.accept("Reading the topics.");
            writer.begin(log.ends(StateTopic.SCHEDULES, StateTopic.QUEUES).values().stream()
                    .anyMatch(end -> end > 0));
            BackupSummary summary =
                    Snapshot.take(log, from.topicPrefix(), new Patience(clock, Clients::pause), writer::write);
            List<Long> submitEnds = List.copyOf(log.ends(StateTopic.SUBMIT).values());
            log.requireUnchanged();
            writer.finish(submitEnds, summary);
            return summary;
        } catch (KafkaException e) {
            throw Failures.of(e, from);
        }
    }

    @Override
    public Restored restore(
            Path file,
            Kafka into,
            @Nullable Integer partitions,
            @Nullable Integer replicas,
            Consumer<String> progress) {
        Trailer trailer = BackupReader.verify(file);
        try (Clients clients = new Clients(into)) {
            Target target = new Target(clients, progress);
            Restored plan = new Restored(
                    trailer.summary(),
                    Objects.requireNonNullElse(partitions, trailer.summary().partitions()),
                    target.replicas(replicas));
            target.requireVacant();
            try {
                KafkaLog topics = target.begin(plan.partitions(), plan.replicationFactor());
                progress.accept("Writing " + trailer.records() + " records.");
                load(file, trailer, new Loader(clients, plan.partitions(), clock));
                topics.requireUnchanged();
                target.finish();
            } catch (KafkaException | CommandException e) {
                progress.accept("The restore has not finished. Run it again before you start the services.");
                throw e;
            }
            return plan;
        } catch (KafkaException e) {
            throw Failures.of(e, into);
        }
    }

    private static void load(Path file, Trailer verified, Loader loader) {
        try (loader) {
            loader.skipPlaces(verified.submitEnds());
            if (!BackupReader.read(file, loader::write).equals(verified)) {
                throw CommandException.invalid(file + " was replaced during the restore.");
            }
            loader.markRestored();
            loader.flush();
        }
    }
}
