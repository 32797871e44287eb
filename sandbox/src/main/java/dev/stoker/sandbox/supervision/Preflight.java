package dev.stoker.sandbox.supervision;

import dev.stoker.sandbox.SandboxException;
import dev.stoker.sandbox.process.Ports;
import io.fabric8.kubernetes.api.model.Config;
import io.fabric8.kubernetes.client.internal.KubeConfigUtils;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Finds what would stop a sandbox before anything is started. */
final class Preflight {
    private static final int LAST_PORT = 65_535;

    private Preflight() {}

    /** Returns the lock on the data folder, which the system drops when this process ends. */
    static AutoCloseable check(SandboxOptions options) {
        if (options.kubeconfig() != null) {
            checkKubeconfig(options.kubeconfig());
        } else if (options.auth()) {
            throw new SandboxException("--auth lets a real cluster judge each token: add --kubeconfig FILE.");
        }
        checkPort(options.port(), "--port");
        if (options.kafka() == null) {
            checkPort(options.kafkaPort(), "--kafka-port");
            if (options.kafkaPort() == options.port()) {
                throw new SandboxException("--port and --kafka-port are both " + options.port() + ": change one.");
            }
        } else if (!options.kafka().matches("([^,\\s]+:[0-9]{1,5}(,\\s*|$))+")) {
            throw new SandboxException(
                    "--kafka takes HOST:PORT, or several with commas, not \"" + options.kafka() + "\".");
        }
        return lock(options.data());
    }

    private static void checkPort(int port, String option) {
        if (port < 1 || port > LAST_PORT) {
            throw new SandboxException(option + " takes a number from 1 to " + LAST_PORT + ", not " + port + ".");
        }
        if (!Ports.isFree(port)) {
            throw new SandboxException("Port " + port
                    + " is taken: stop the program that uses it, or choose another with " + option + ".");
        }
    }

    private static void checkKubeconfig(Path file) {
        if (!Files.isRegularFile(file) || !Files.isReadable(file)) {
            throw new SandboxException("Cannot read " + file + ": give --kubeconfig the path of a kubeconfig file.");
        }
        // Without a current context the client would quietly fall back on another cluster.
        boolean usable;
        try {
            Config config = KubeConfigUtils.parseConfig(file.toFile());
            usable = config.getContexts().stream()
                    .anyMatch(context -> context.getName().equals(config.getCurrentContext()));
        } catch (RuntimeException e) {
            usable = false;
        }
        if (!usable) {
            throw new SandboxException(file + " is not a kubeconfig with a current context: choose one with"
                    + " `kubectl config use-context`.");
        }
    }

    private static AutoCloseable lock(Path data) {
        try {
            Path file = Files.createDirectories(data).resolve("lock");
            FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
            if (channel.tryLock() == null) {
                channel.close();
                throw new SandboxException(
                        "Another sandbox uses " + data + ": stop it, or choose another with --data.");
            }
            return channel;
        } catch (IOException e) {
            throw new SandboxException("Cannot write to " + data + ": choose another folder with --data.", e);
        }
    }
}
