use std::collections::HashMap;
use std::io::{BufRead, BufReader, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::Arc;

use anyhow::Result;
use parking_lot::Mutex;

/// A web server on loopback, with fixed pages. It lasts as long as the test binary.
#[derive(Clone)]
pub struct Site {
    address: SocketAddr,
    pages: Arc<Mutex<HashMap<String, Vec<u8>>>>,
    requests: Arc<Mutex<Vec<String>>>,
}

impl Site {
    pub fn start() -> Result<Self> {
        let listener = TcpListener::bind("127.0.0.1:0")?;
        let site = Self {
            address: listener.local_addr()?,
            pages: Arc::default(),
            requests: Arc::default(),
        };
        let server = site.clone();
        // A client that hangs up is no reason to stop.
        std::thread::spawn(move || {
            listener.incoming().flatten().for_each(|stream| drop(server.answer(&stream)))
        });
        Ok(site)
    }

    /// Gives the page's URL.
    pub fn serve(&self, path: &str, content: impl Into<Vec<u8>>) -> String {
        self.pages.lock().insert(path.to_owned(), content.into());
        format!("http://{}{path}", self.address)
    }

    /// The paths that have been asked for.
    pub fn requests(&self) -> Vec<String> {
        self.requests.lock().clone()
    }

    fn answer(&self, mut stream: &TcpStream) -> std::io::Result<()> {
        let head: String = BufReader::new(stream)
            .lines()
            .map_while(Result::ok)
            .take_while(|line| !line.is_empty())
            .collect();
        let path = head.split(' ').nth(1).unwrap_or_default();
        self.requests.lock().push(path.to_owned());
        let (status, body) =
            self.pages.lock().get(path).map_or((404, Vec::new()), |body| (200, body.clone()));
        write!(
            stream,
            "HTTP/1.1 {status} \r\nContent-Length: {}\r\nConnection: close\r\n\r\n",
            body.len()
        )?;
        stream.write_all(&body)
    }
}
