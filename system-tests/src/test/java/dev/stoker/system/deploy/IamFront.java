package dev.stoker.system.deploy;

import com.fasterxml.jackson.databind.JsonNode;
import dev.stoker.events.RecordJson;
import dev.stoker.sandbox.process.Ports;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.kafka.common.message.SaslAuthenticateRequestData;
import org.apache.kafka.common.message.SaslAuthenticateResponseData;
import org.apache.kafka.common.message.SaslHandshakeResponseData;
import org.apache.kafka.common.protocol.ByteBufferAccessor;
import org.apache.kafka.common.protocol.Message;
import org.apache.kafka.common.requests.RequestHeader;
import org.apache.kafka.common.requests.RequestUtils;
import org.apache.kafka.common.requests.ResponseHeader;
import org.apache.kafka.common.utils.Utils;

/**
 * Stands before a broker's plain listener where MSK has its IAM login, which no broker outside AWS offers. It passes on
 * a connection that logs in by {@code AWS_MSK_IAM}, and keeps the signed request without checking its signature.
 */
final class IamFront implements AutoCloseable {
    private final ServerSocket server = new ServerSocket(0, 100, InetAddress.getLoopbackAddress());
    private final ExecutorService threads = Executors.newCachedThreadPool();
    private final List<JsonNode> logins = new CopyOnWriteArrayList<>();
    private final int brokerPort;

    IamFront(int brokerPort) throws IOException {
        this.brokerPort = brokerPort;
    }

    void start() {
        var unused = threads.submit(() -> {
            while (!server.isClosed()) {
                Socket client = server.accept();
                var unusedToo = threads.submit(() -> serve(client));
            }
            return null;
        });
    }

    String address() {
        return Ports.LOOPBACK + ":" + server.getLocalPort();
    }

    List<JsonNode> logins() {
        return logins;
    }

    @Override
    public void close() throws IOException {
        server.close();
        threads.shutdownNow();
    }

    private long serve(Socket client) throws IOException {
        try (client;
                Socket broker = new Socket(InetAddress.getLoopbackAddress(), brokerPort)) {
            client.setTcpNoDelay(true);
            broker.setTcpNoDelay(true);
            logIn(client, broker);
            var unused = threads.submit(() -> broker.getInputStream().transferTo(client.getOutputStream()));
            return client.getInputStream().transferTo(broker.getOutputStream());
        }
    }

    private void logIn(Socket client, Socket broker) throws IOException {
        while (true) {
            byte[] frame = read(client);
            ByteBuffer request = ByteBuffer.wrap(frame);
            RequestHeader header = RequestHeader.parse(request);
            switch (header.apiKey()) {
                case API_VERSIONS -> {
                    write(broker, frame);
                    write(client, read(broker));
                }
                case SASL_HANDSHAKE ->
                    answer(client, header, new SaslHandshakeResponseData().setMechanisms(List.of("AWS_MSK_IAM")));
                case SASL_AUTHENTICATE -> {
                    var login = new SaslAuthenticateRequestData(new ByteBufferAccessor(request), header.apiVersion());
                    logins.add(RecordJson.mapper().readTree(login.authBytes()));
                    byte[] welcome = RecordJson.write(Map.of("version", "2020_10_22", "request-id", "1"));
                    answer(client, header, new SaslAuthenticateResponseData().setAuthBytes(welcome));
                    return;
                }
                default -> throw new IOException(header.apiKey() + " came before the login");
            }
        }
    }

    private static void answer(Socket client, RequestHeader asked, Message body) throws IOException {
        ResponseHeader header = asked.toResponseHeader();
        write(
                client,
                Utils.toArray(RequestUtils.serialize(header.data(), header.headerVersion(), body, asked.apiVersion())));
    }

    private static byte[] read(Socket socket) throws IOException {
        DataInputStream in = new DataInputStream(socket.getInputStream());
        return in.readNBytes(in.readInt());
    }

    private static void write(Socket socket, byte[] frame) throws IOException {
        socket.getOutputStream()
                .write(ByteBuffer.allocate(Integer.BYTES + frame.length)
                        .putInt(frame.length)
                        .put(frame)
                        .array());
    }
}
