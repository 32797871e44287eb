package dev.stoker.sandbox.https;

import dev.stoker.sandbox.SandboxException;
import dev.stoker.sandbox.process.Ports;
import io.vertx.core.Future;
import io.vertx.core.Handler;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.net.PemKeyCertOptions;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/** A server on loopback with one thread, on which its handler, timers and clients all run. */
public final class HttpsServer implements AutoCloseable {
    private static final int MAX_REQUEST_LINE = 65_536;

    private final Vertx vertx;
    private final int port;

    /** Listens on the port, or on any free one for 0. */
    public HttpsServer(Certificate certificate, int port, Function<Vertx, Handler<HttpServerRequest>> handler) {
        this.vertx = Vertx.vertx(new VertxOptions()
                .setEventLoopPoolSize(1)
                .setUseDaemonThread(true)
                // On a busy machine, loading classes alone takes longer than the usual limit.
                .setMaxEventLoopExecuteTime(TimeUnit.MINUTES.toNanos(1))
                .setFileSystemOptions(new FileSystemOptions()
                        .setClassPathResolvingEnabled(false)
                        .setFileCachingEnabled(false)));
        HttpServerOptions options = new HttpServerOptions()
                .setSsl(true)
                .setKeyCertOptions(new PemKeyCertOptions()
                        .setCertValue(Buffer.buffer(certificate.certificate()))
                        .setKeyValue(Buffer.buffer(certificate.key())))
                .setMaxInitialLineLength(MAX_REQUEST_LINE)
                .setHandle100ContinueAutomatically(true)
                .setPerMessageWebSocketCompressionSupported(false)
                .setPerFrameWebSocketCompressionSupported(false);
        try {
            this.port = await(vertx.createHttpServer(options)
                            .requestHandler(handler.apply(vertx))
                            // Clients that go away in the middle of a stream are normal life.
                            .connectionHandler(connection -> connection.exceptionHandler(gone -> {}))
                            .exceptionHandler(gone -> {})
                            .listen(port, Ports.LOOPBACK))
                    .actualPort();
        } catch (CompletionException e) {
            await(vertx.close());
            throw new SandboxException("Cannot listen on port " + port + ": " + e.getMessage(), e);
        }
    }

    public int port() {
        return port;
    }

    @Override
    public void close() {
        await(vertx.close());
    }

    private static <T> T await(Future<T> future) {
        return future.toCompletionStage().toCompletableFuture().join();
    }
}
