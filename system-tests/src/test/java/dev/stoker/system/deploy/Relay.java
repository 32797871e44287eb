package dev.stoker.system.deploy;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;

/** Passes connections on a loopback port on to a server, so that the server can be made to come late. */
final class Relay implements AutoCloseable {
    private final ServerSocket listener;

    Relay(int port, URI server) throws IOException {
        listener = new ServerSocket(port, 0, InetAddress.getLoopbackAddress());
        untilClosed(listener, () -> {
            while (true) {
                Socket caller = listener.accept();
                Socket called = new Socket(server.getHost(), server.getPort());
                untilClosed(called, () -> caller.getInputStream().transferTo(called.getOutputStream()));
                untilClosed(caller, () -> called.getInputStream().transferTo(caller.getOutputStream()));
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
