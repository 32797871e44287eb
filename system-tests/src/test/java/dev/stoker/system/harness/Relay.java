package dev.stoker.system.harness;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;

/** Passes connections at a loopback address on to a server: to make the server come late, or to be its Service. */
public final class Relay implements AutoCloseable {
    private final ServerSocket listener;

    public Relay(InetSocketAddress address, URI server) throws IOException {
        listener = new ServerSocket(address.getPort(), 0, address.getAddress());
        untilClosed(listener, () -> {
            while (true) {
                Socket caller = listener.accept();
                untilClosed(caller, () -> {
                    Socket called = new Socket(server.getHost(), server.getPort());
                    untilClosed(called, () -> caller.getInputStream().transferTo(called.getOutputStream()));
                    called.getInputStream().transferTo(caller.getOutputStream());
                });
            }
        });
    }

    @Override
    public void close() throws IOException {
        listener.close();
    }

    private interface Work {
        void run() throws IOException;
    }

    private static void untilClosed(Closeable socket, Work work) {
        Thread thread = new Thread(() -> {
            try (socket) {
                work.run();
            } catch (IOException closed) {
                // Either side's going away is the normal end.
            }
        });
        thread.setDaemon(true);
        thread.start();
    }
}
