package dev.stoker.backup.kafka;

import dev.stoker.cli.backup.Backups;
import dev.stoker.cli.failure.CommandException;
import dev.stoker.cli.failure.Exit;
import dev.stoker.kafka.Causes;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.config.ConfigException;
import org.apache.kafka.common.errors.ApiException;
import org.apache.kafka.common.errors.AuthenticationException;
import org.apache.kafka.common.errors.AuthorizationException;
import org.apache.kafka.common.errors.RetriableException;

/** Turns what a Kafka client throws into a sentence with its root cause and the cure. */
public final class Failures {
    private Failures() {}

    public static CommandException of(KafkaException failure, Backups.Kafka kafka) {
        String why = " (" + Causes.root(failure).replaceFirst("[.\\s]+$", "") + "). ";
        String subject = "Kafka at " + kafka.address();
        if (Causes.include(failure, AuthenticationException.class)) {
            return new CommandException(
                    Exit.REFUSED, "Cannot log in to " + subject + why + "Check the settings in --command-config.");
        }
        if (Causes.include(failure, AuthorizationException.class)) {
            return new CommandException(
                    Exit.REFUSED,
                    subject + " does not allow this" + why + "docs/backup.md lists the rights that it needs.");
        }
        if (Causes.include(failure, RetriableException.class)) {
            return new CommandException(
                    Exit.UNAVAILABLE,
                    subject + " did not answer" + why
                            + "Check --bootstrap-server, and for TLS or SASL --command-config.");
        }
        if (Causes.include(failure, ApiException.class)) {
            return new CommandException(Exit.REFUSED, (subject + " refused" + why).strip());
        }
        if (String.valueOf(failure.getMessage()).matches("Failed to (create|construct) .*")
                || failure instanceof ConfigException) {
            return CommandException.invalid(
                    "Cannot set up a client for " + subject + why + "Check --bootstrap-server and --command-config.");
        }
        return new CommandException(Exit.UNAVAILABLE, (subject + " could not be used" + why).strip());
    }
}
