package dev.stoker.system.harness;

import static java.util.stream.Collectors.joining;

import dev.stoker.sandbox.process.Ports;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetSocket;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/**
 * One client's network to all brokers of a {@link BrokerCluster}, on loopback. While it is cut it carries nothing and
 * refuses nothing, like a network that drops packets. All but its ports is touched by its one event loop alone.
 */
public final class KafkaLink implements AutoCloseable {
    private final Vertx vertx = Vertx.vertx(new VertxOptions()
            .setEventLoopPoolSize(1)
            .setUseDaemonThread(true)
            .setMaxEventLoopExecuteTime(Waits.LIMIT.toNanos()));
    private final NetClient client = vertx.createNetClient();
    private final List<Integer> ports = new ArrayList<>();
    private final Set<NetSocket> sockets = new HashSet<>();
    private int cuts;

    KafkaLink() {}

    public String bootstrapServers() {
        return ports.stream().map(port -> Ports.LOOPBACK + ":" + port).collect(joining(","));
    }

    public void cut() {
        onLoop(() -> {
            cuts++;
            sockets.forEach(NetSocket::pause);
        });
    }

    /** Mends one cut. After the last, what was sent meanwhile arrives, as TCP has it. */
    public void mend() {
        onLoop(() -> {
            if (--cuts == 0) {
                List.copyOf(sockets).forEach(NetSocket::resume);
            }
        });
    }

    /** Ends every connection. */
    public void reset() {
        onLoop(() -> List.copyOf(sockets).forEach(NetSocket::close));
    }

    @Override
    public void close() {
        vertx.close();
    }

    /** Opens a port that leads to a broker's, and returns it. */
    int relayTo(int brokerPort) {
        int port = Ports.free();
        vertx.createNetServer()
                .connectHandler(near -> {
                    near.pause().exceptionHandler(gone -> {});
                    client.connect(brokerPort, Ports.LOOPBACK)
                            .onFailure(down -> near.close())
                            .onSuccess(far -> {
                                carry(far, near);
                                carry(near, far);
                            });
                })
                .listen(port, Ports.LOOPBACK)
                .toCompletionStage()
                .toCompletableFuture()
                .join();
        ports.add(port);
        return port;
    }

    /** Kafka's clients bound what they have in flight, so nothing here needs to. */
    private void carry(NetSocket from, NetSocket to) {
        sockets.add(from);
        from.pause().exceptionHandler(gone -> {}).handler(to::write).endHandler(ended -> {
            sockets.remove(from);
            to.close();
        });
        if (cuts == 0) {
            from.resume();
        }
    }

    private void onLoop(Runnable work) {
        CompletableFuture.runAsync(work, task -> vertx.runOnContext(unused -> task.run()))
                .join();
    }
}
